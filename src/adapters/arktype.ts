// ArkType generates fast code of its own and checks in place, so its types are not lowered. Only its arrays are read.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Runnable } from './runnable.js';
import { type Collection, hasOnlyKeys, lengthRule, worded } from './runnable.js';

interface Inner<Members> {
  inner: Members;
}

type Length = { rule: number } | undefined;

interface ArkType extends StandardSchemaV1 {
  inner: {
    proto?: { proto: unknown };
    minLength: Length;
    maxLength: Length;
    exactLength: Length;
    structure?: Inner<{ sequence?: Inner<{ variadic?: ArkType }> }>;
  };
}

export function isArkType(schema: unknown): schema is ArkType {
  return (schema as Partial<ArkType> | undefined)?.['~standard']?.vendor === 'arktype';
}

/** `unknown[]` has no element. */
const ANY = { '~standard': { version: 1, vendor: 'arktype', validate: (value) => ({ value }) }, inner: {} } as ArkType;

function collection({ inner = {} as ArkType['inner'] }: ArkType): Collection<ArkType> | string {
  const { proto, structure, minLength, maxLength, exactLength } = inner;
  const sequence = structure?.inner.sequence?.inner;
  const isPlainArray =
    proto?.proto === Array &&
    hasOnlyKeys(inner, ['proto', 'structure', 'minLength', 'maxLength', 'exactLength']) &&
    hasOnlyKeys(structure?.inner ?? {}, ['sequence']) &&
    hasOnlyKeys(sequence ?? {}, ['variadic']);
  if (!isPlainArray) {
    return "Of ArkType's types, v.stream takes an array with no rule but its length: v.stream(Item.array(), input). For a record: v.stream(v.record(Item), input). For NDJSON: v.streamLines(Item, input)";
  }
  const [min, max] = [exactLength ?? minLength, exactLength ?? maxLength];
  return { element: sequence?.variadic ?? ANY, checks: [worded(lengthRule(min?.rule ?? 0, max?.rule))] };
}

export const arktype: Runnable<ArkType> = {
  vendor: 'arktype',
  runner: (root) => {
    const standard = root['~standard'];
    return (_schema, input) => standard.validate(input);
  },
  collection,
};
