import type { Field } from '../../schema/node.js';
import type { Members } from '../../schema/values.js';
import type { Reading } from '../library.js';
import {
  doubtIfMissing,
  fieldByTrial,
  hasInheritedKey,
  ODD_KEYS,
  objectOf,
  oddKeysOf,
  optional,
  recordOf,
} from '../nodes.js';
import { objectWith, type Payload, type Run, tryOn, withDefinition, type Zod4 } from './definition.js';

interface Unfinished {
  readonly key: string;
  readonly rest: Zod4;
  /** An object with just this field, since what becomes of a missing key differs between Zod's versions. */
  readonly alone: Zod4;
}

function inOrderOf(keys: readonly string[], object: Members): Members {
  return { ...Object.fromEntries(keys.filter((key) => key in object).map((key) => [key, undefined])), ...object };
}

/** Runs only the fields that have something left to do. Zod's own parser would go over every field again. */
function finisher(keys: readonly string[], fields: readonly Unfinished[]): Run {
  return (payload, context) => {
    // A copy, because a run may be started again.
    let output = { ...(payload.value as Members) };
    let waits: Promise<void>[] | undefined;
    const settle = (key: string, isPresent: boolean, { value, issues }: Payload): void => {
      for (const issue of issues) {
        if (isPresent) issue.path = [key, ...(issue.path ?? [])];
        payload.issues.push(issue);
      }
      if (isPresent) output[key] = value;
      else Object.assign(output, value);
    };
    for (const { key, rest, alone } of fields) {
      const value = output[key];
      const isPresent = value !== undefined;
      const result = (isPresent ? rest : alone)._zod.run({ value: isPresent ? value : {}, issues: [] }, context);
      if (result instanceof Promise) {
        // As in Zod, such a key takes its place when its value arrives.
        delete output[key];
        waits ??= [];
        waits.push(result.then((late) => settle(key, isPresent, late)));
        continue;
      }
      settle(key, isPresent, result);
      if (!isPresent && key in output) output = inOrderOf(keys, output);
    }
    payload.value = output;
    return waits ? Promise.all(waits).then(() => payload) : payload;
  };
}

const PASSING = { _zod: { def: {}, run: (payload: Payload) => payload } } as unknown as Zod4;

export function readObject(schema: Zod4): Reading<Zod4> | undefined {
  const { shape, catchall } = schema._zod.def;
  if (hasInheritedKey(shape)) return undefined;
  const keys = Object.keys(shape);
  const others = catchall && catchall._zod.def.type !== 'never' ? [catchall] : [];
  return {
    parts: [...Object.values(shape), ...others],
    mustBePure: others,
    signature: String(keys),
    node: (parts) => {
      const fields = keys.map((key, index): Field => {
        const { node, isPure } = parts[index];
        if (!isPure) return [key, optional(node)];
        return fieldByTrial(key, node, () => tryOn(objectWith(schema, key, shape[key]), {})?.value);
      });
      const extras = others.length > 0 ? parts[keys.length].node : catchall ? 'strict' : 'strip';
      const tryExtra = (input: object): unknown => {
        const changes = { shape: {}, checks: [], catchall: extras === 'strict' ? catchall : PASSING };
        return tryOn(withDefinition(schema, changes), input)?.value;
      };
      return objectOf(fields, extras, catchall ? oddKeysOf(schema._zod.constr, extras === 'strict', tryExtra) : []);
    },
    rebuild: (rests, parts) => {
      const fields = keys.flatMap((key, index) =>
        parts[index].isPure ? [] : { key, rest: rests[index], alone: objectWith(schema, key, shape[key]) },
      );
      const rebuilt = withDefinition(schema, { shape: {} });
      rebuilt._zod.parse = finisher(keys, fields);
      if (!schema._zod.def.checks?.length) rebuilt._zod.run = rebuilt._zod.parse;
      return rebuilt;
    },
  };
}

/** The keys that a record must all have, if its key is a closed set. */
export function requiredKeysOf({ _zod: { def } }: Zod4): unknown[] | undefined {
  return def.keyType._zod.values && !def.partial ? [...def.keyType._zod.values] : undefined;
}

/** Zod tries a key that looks like a number as a number too, and in a loose record keeps the keys that fail. */
export function hasTextKeys({ _zod: { def } }: Zod4): boolean {
  const { values, def: key } = def.keyType._zod;
  if (def.mode === 'loose' || key.coerce) return false;
  return values ? [...values].every((value) => typeof value === 'string') : /string|enum|template/.test(key.type);
}

export function readRecord(schema: Zod4): Reading<Zod4> {
  const { keyType, valueType } = schema._zod.def;
  const required = requiredKeysOf(schema)?.map(String);
  return {
    parts: [keyType, valueType],
    key: keyType,
    isOutline:
      !hasTextKeys(schema) ||
      required?.some((key) => key in Object.prototype || keyType._zod.def.checks?.length) === true,
    node: ([key, value]) =>
      required
        ? objectOf(
            required.map((name) => [name, doubtIfMissing(value.node)]),
            'strict',
            ODD_KEYS,
          )
        : recordOf(key.node, value.node),
    rebuild: ([key, value]) => withDefinition(schema, { keyType: key, valueType: value }),
  };
}
