// The objects of all the libraries, with what they do differently as data.
import type { Gap, OpenField } from '../schema/gaps.js';
import type { Field, Node } from '../schema/node.js';
import { isInheritedName } from '../schema/values.js';
import type { Part, SchemaReading } from './library.js';
import { doubtIfMissing, objectOf, optional } from './nodes.js';

/** `rest` is what the library has left to do on the field's value. */
export type UnfinishedField<S> = OpenField & { readonly rest: S };

interface ObjectDefinition<S> {
  readonly shape: Readonly<Record<string, S>>;
  /** The schema of the other keys' values, if there is one, and else what becomes of them. */
  readonly others: S | undefined;
  readonly extras: Node<'object'>['extras'];
  /** What has made the object. All that it makes treat the same keys oddly. */
  readonly maker: object;
  /** The output of such an object with no fields, whose `others` pass everything, or nothing if it refuses the input. */
  tryExtra(input: object): unknown;
  /** Whether a missing key leaves work to do, if that does not go by the part alone. */
  isGap?(key: string, part: Part): boolean;
  /** As in `Gap`, for a library that runs every field, in the same way at any place. */
  callerOf?(field: S): Gap['call'];
  /** Describes any other field. */
  field(key: string, part: Part): Node;
  amend?(object: Node, parts: readonly Part[]): Node;
  finisher(keys: readonly string[], fields: readonly UnfinishedField<S>[]): S;
}

const SUSPECT_KEYS = /* @__PURE__ */ Object.getOwnPropertyNames(Object.prototype).concat('prototype');
const oddKeys = [new WeakMap<object, string[]>(), new WeakMap<object, string[]>()];

/** The keys that are not refused, or not kept, as any other extra key is. */
function oddKeysOf({ maker, tryExtra }: ObjectDefinition<unknown>, isStrict: boolean): string[] {
  const isOdd = (key: string): boolean => {
    const output = tryExtra({ [key]: 0 });
    return isStrict ? output !== undefined : !Object.hasOwn(output ?? {}, key);
  };
  const known = oddKeys[Number(isStrict)];
  const keys = known.get(maker) ?? SUSPECT_KEYS.filter(isOdd);
  known.set(maker, keys);
  return keys;
}

export function objectReading<S>(definition: ObjectDefinition<S>): SchemaReading<S> | undefined {
  const { shape, others, field, amend, isGap = (_, { missing }) => missing === 'calls' } = definition;
  // A library would read such a field from the prototype.
  if (Reflect.ownKeys(shape).some((key) => typeof key === 'symbol' || isInheritedName(key))) return undefined;
  const [keys, fields] = [Object.keys(shape), Object.values(shape)];
  const gaps = fields.map((each): Gap => ({ call: definition.callerOf?.(each) }));
  const mustBePure = others ? [others] : [];
  return {
    parts: [...fields, ...mustBePure],
    fields,
    mustBePure,
    missing: 'refused',
    signature: String(keys),
    node: (parts) => {
      const described = keys.map((key, index): Field => {
        const part = parts[index];
        return [key, isGap(key, part) ? { ...optional(part.node), ifMissing: gaps[index] } : field(key, part)];
      });
      const extras = others ? parts[keys.length].node : definition.extras;
      const object = objectOf(described, extras, extras === 'strip' ? [] : oddKeysOf(definition, extras === 'strict'));
      return amend?.(object, parts) ?? object;
    },
    rebuild: (rests, parts) => {
      const unfinished = keys.flatMap((key, index) => {
        const ifPresent = !parts[index].isPure;
        const ifMissing = isGap(key, parts[index]) ? gaps[index] : undefined;
        return ifPresent || ifMissing ? { key, rest: rests[index], ifPresent, ifMissing } : [];
      });
      return definition.finisher(keys, unfinished);
    },
  };
}

/** A field of Zod's. `tryEmpty` gives what an object with only this field makes of `{}`, or nothing if it refuses that. */
export function fieldByTrial(key: string, { node, missing }: Part, tryEmpty: () => unknown): Node {
  if (missing !== 'quiet') return missing === 'skipped' ? optional(node) : node;
  try {
    const output = tryEmpty();
    if (output === undefined) return node;
    if (!Object.hasOwn(output as object, key)) return optional(node);
  } catch {
    // It may throw again, for an item that lacks the key.
  }
  return doubtIfMissing(node);
}
