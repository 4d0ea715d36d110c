// Takes the schema of a whole document apart: the collection at a path, and all the rest. The rest is made by the schema's
// own library, so that missing keys, unknown keys and messages stay as they are there.
import type { Node } from '../schema/node.js';
import { isMembers } from '../schema/values.js';
import type { Valibot } from './valibot/definition.js';
import { isUnchanged, isValibot } from './valibot/running.js';
import type { Zod3 } from './zod3/definition.js';
import { isOwn } from './zod3/own.js';
import { isZod3 } from './zod3/running.js';
import { withDefinition, type Zod4 } from './zod4/definition.js';
import { checksOf, isOwnSchema } from './zod4/own.js';
import { isZod4, uncompiled } from './zod4/running.js';

/** A schema of a library, or one of our descriptions. */
type Schema = object;
type Members = Readonly<Record<string, Schema>>;

/** What a schema holds, and how to have it with something else there. */
type Opened = { readonly hasRule: boolean } & (
  | { readonly members: Members; readonly rebuilt: (members: Members) => Schema }
  | {
      readonly each: Schema;
      readonly unbounded: (() => Schema) | undefined;
      readonly rebuilt: (each: Schema) => Schema;
    }
  | { readonly inner: Schema; readonly rebuilt: (inner: Schema) => Schema }
);

type NodeOf = (schema: unknown) => Node | undefined;

const ruleOn = (inner: Schema): Opened => ({ inner, hasRule: true, rebuilt: (same: Schema) => same });
const seenThrough = (inner: Schema): Opened => ({ ...ruleOn(inner), hasRule: false });

type Change = (changes: object) => Schema;

function wrapper(definition: object, key: string, change: Change, hasRule: boolean): Opened {
  return { inner: Reflect.get(definition, key), hasRule, rebuilt: (other: Schema) => change({ [key]: other }) };
}

/** `noLengths` is set for an array: the changes that take its length rules away. */
function holder(definition: object, key: string, change: Change, hasRule: boolean, noLengths?: object): Opened {
  const rebuilt = (other: Schema): Schema => change({ [key]: other });
  return { each: Reflect.get(definition, key), unbounded: noLengths && (() => change(noLengths)), hasRule, rebuilt };
}

function openZod4(schema: Zod4): Opened | undefined {
  const { def, innerType } = schema._zod;
  const hasRule = !isOwnSchema(schema) || checksOf(schema).some(({ _zod }) => !/length/.test(_zod.def.check));
  const change = (changes: object): Schema => withDefinition(schema, changes);
  if (def.type === 'object') return { members: def.shape, hasRule, rebuilt: (shape: Members) => change({ shape }) };
  if (def.type === 'array') return holder(def, 'element', change, hasRule, { checks: [] });
  if (def.type === 'record') return holder(def, 'valueType', change, hasRule);
  if (def.type === 'lazy') return { ...seenThrough(innerType), hasRule };
  if (def.type === 'pipe') return ruleOn(def.in._zod.def.type === 'transform' ? def.out : def.in);
  return def.innerType && wrapper(def, 'innerType', change, hasRule || def.type === 'catch');
}

function openZod3(schema: Zod3): Opened | undefined {
  const definition = schema._def;
  const { typeName } = definition;
  const hasRule = !isOwn(schema);
  const change = (changes: object): Schema => Reflect.construct(schema.constructor, [{ ...definition, ...changes }]);
  if (typeName === 'ZodObject')
    return { members: definition.shape(), hasRule, rebuilt: (shape: Members) => change({ shape: () => shape }) };
  if (typeName === 'ZodArray')
    return holder(definition, 'type', change, hasRule, { minLength: null, maxLength: null, exactLength: null });
  if (typeName === 'ZodRecord') return holder(definition, 'valueType', change, hasRule);
  if (typeName === 'ZodLazy') return seenThrough(definition.getter());
  if (typeName === 'ZodBranded') return seenThrough(definition.type);
  if (typeName === 'ZodEffects' || typeName === 'ZodPipeline') return ruleOn(definition.schema ?? definition.in);
  return definition.innerType && wrapper(definition, 'innerType', change, hasRule || typeName === 'ZodCatch');
}

function openValibot(schema: Valibot): Opened | undefined {
  if (schema.pipe) {
    const hasRule = schema.pipe
      .slice(1)
      .some(({ kind, type }) => kind !== 'metadata' && !/^(brand|flavor|readonly)$/.test(type));
    return { ...seenThrough(schema.pipe[0]), hasRule };
  }
  const hasRule = 'fallback' in schema || !isUnchanged(schema);
  const change = (changes: object): Schema => ({ ...schema, ...changes });
  if (/object/.test(schema.type))
    return { members: schema.entries, hasRule, rebuilt: (entries: Members) => change({ entries }) };
  if (schema.type === 'array') return holder(schema, 'item', change, hasRule, {});
  if (schema.type === 'record') return holder(schema, 'value', change, hasRule);
  return schema.wrapped && wrapper(schema, 'wrapped', change, hasRule);
}

function openNode(node: Node, nodeOf: NodeOf): Opened | undefined {
  const change = (changes: object): Schema => ({ ...node, ...changes });
  if (node.kind === 'foreign')
    return { inner: node.schema, hasRule: false, rebuilt: (schema: Schema) => nodeOf(schema) as Node };
  if (node.kind === 'object') {
    const rebuilt = (members: Members): Schema => change({ fields: Object.entries(members) });
    return { members: Object.fromEntries(node.fields), hasRule: false, rebuilt };
  }
  if (node.kind === 'array') return holder(node, 'element', change, false, { checks: [] });
  if (node.kind === 'record') return holder(node, 'value', change, false);
  if (node.kind === 'lazy') return seenThrough(node.resolve());
  if (node.kind === 'pipe') return ruleOn(node.from);
  return 'inner' in node ? wrapper(node, 'inner', change, 'effect' in node || node.kind === 'catch') : undefined;
}

const isNode = (schema: Schema): schema is Node => !('~standard' in schema || '_def' in schema || '_zod' in schema);

function open(schema: Schema, nodeOf: NodeOf): Opened | undefined {
  if (isNode(schema)) return openNode(schema, nodeOf);
  if (isZod4(schema)) return openZod4(uncompiled(schema));
  if (isZod3(schema)) return openZod3(schema);
  return isValibot(schema) ? openValibot(schema) : undefined;
}

/** What stands within all the wrappers of `schema`. */
function core(schema: Schema, nodeOf: NodeOf): Opened | undefined {
  const opened = open(schema, nodeOf);
  return opened && 'inner' in opened ? core(opened.inner, nodeOf) : opened;
}

/** Without what lets it be absent. Its own rules stay, for `v.stream` to check or to refuse. */
function required(schema: Schema, nodeOf: NodeOf): Schema {
  const opened = open(schema, nodeOf);
  return opened && 'inner' in opened && !opened.hasRule ? required(opened.inner, nodeOf) : schema;
}

/** A collection's schema as the envelope needs it, in which the collection is empty. */
function emptied(schema: Schema, nodeOf: NodeOf): Schema {
  if (isNode(schema) && !core(schema, nodeOf)) return { kind: 'unknown', defined: true };
  const opened = open(schema, nodeOf);
  if (opened && 'inner' in opened) return opened.rebuilt(emptied(opened.inner, nodeOf));
  return (opened && 'each' in opened && opened.unbounded?.()) || schema;
}

/** A copy, since the output may be frozen. */
function trimmed(value: unknown, [step, ...later]: readonly string[]): unknown {
  if (Array.isArray(value)) return value.map((element) => trimmed(element, later));
  if (!isMembers(value)) return value;
  const entries = Object.entries(value).flatMap(([key, member]) => {
    if (step !== '*' && step !== key) return [[key, member]];
    return later.length > 0 ? [[key, trimmed(member, later)]] : [];
  });
  return Object.fromEntries(entries);
}

/** Gives nothing unless `document` is the schema of an object, and `path` leads into it. */
export function splitDocument(
  document: Node,
  path: readonly { readonly key: string | undefined; readonly index: number | undefined }[],
  nodeOf: NodeOf,
): { collection: Node; envelope: { schema: Node; trim(output: unknown): unknown } } | undefined {
  if (path.length === 0 || !('members' in (core(document, nodeOf) ?? {}))) return undefined;
  const steps = path.map(({ key, index }) => key ?? (index as number));
  const written = JSON.stringify(steps.some((step) => String(step).includes('.')) ? steps : steps.join('.'));
  const refuse = (problem: string, envelope = 'Rest'): never => {
    const line = `v.stream(v.array(Item), input, { path: ${written}, envelope: ${envelope} })`;
    throw new TypeError(`${problem}. Give the collection and the rest a schema each: ${line}`);
  };
  let found: Schema = document;

  /** `schema`, which is what the first `depth` steps lead to, with the collection emptied. */
  function around(schema: Schema, depth: number): Schema {
    const place = depth === 0 ? 'the document' : JSON.stringify(steps.slice(0, depth).join('.'));
    const opened =
      open(schema, nodeOf) ??
      refuse(`The schema of ${place} is no plain object, array or record, so path cannot lead through it`);
    if (opened.hasRule)
      refuse(`v.stream never holds all of ${place}, so it cannot run a rule on it`, 'RestWithTheRule');
    if ('inner' in opened) return opened.rebuilt(around(opened.inner, depth));
    const key = String(steps[depth]);
    const isLast = depth === steps.length - 1;
    if ('each' in opened) {
      if (key !== '*' || (isLast && opened.unbounded))
        refuse(`The schema of ${place} is the same for all of its entries, so path can only go on with * and a key`);
      if (!isLast) return opened.rebuilt(around(opened.each, depth + 1));
      found = opened.each;
      return opened.rebuilt(emptied(found, nodeOf));
    }
    const { members } = opened;
    if (!Object.hasOwn(members, key)) {
      const keys = Object.keys(members).map((name) => JSON.stringify(name));
      throw new TypeError(`path names ${JSON.stringify(key)}, but the schema of ${place} has only ${keys.join(', ')}`);
    }
    if (!isLast) return opened.rebuilt({ ...members, [key]: around(members[key], depth + 1) });
    found = members[key];
    if (!('each' in (core(found, nodeOf) ?? { each: found })))
      throw new TypeError(`path ${written} leads to an object in the schema. It must go on to an array or a record`);
    return opened.rebuilt({ ...members, [key]: emptied(found, nodeOf) });
  }

  const envelope = {
    schema: around(document, 0) as Node,
    trim: (output: unknown) => trimmed(output, steps.map(String)),
  };
  const collection = required(found, nodeOf);
  return { collection: isNode(collection) ? collection : (nodeOf(collection) as Node), envelope };
}
