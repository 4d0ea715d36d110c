// The objects of an `allOf` as one, which is read from the tape in one pass.
import { childAt } from '../schema/values.js';
import type { Costs } from './cost.js';
import type { JsonSchema, SchemaObject } from './json.js';
import { TYPES } from './lower-types.js';
import { conjuncts } from './shapes.js';

const MERGED_KEYWORDS = ['type', 'allOf', ...TYPES.object.keywords];

/** What merging has made is not merged in turn, or a recursive schema could give new ones without end. */
const joints = new WeakSet<SchemaObject>();

function allOf(parts: readonly JsonSchema[]): JsonSchema {
  if (parts.includes(false)) return false;
  if (parts.length < 2) return parts[0] ?? true;
  const joint = { allOf: parts };
  joints.add(joint);
  return joint;
}

const isMergeable = (part: SchemaObject): boolean =>
  Object.keys(part).every((keyword) => MERGED_KEYWORDS.includes(keyword)) &&
  !(part.allOf as JsonSchema[] | undefined)?.includes(false);

/** A schema without `allOf` that accepts the same values, if `schema` is made of objects and of nothing else. */
export function mergeObjects(schema: SchemaObject, costs: Costs): SchemaObject | undefined {
  if (!schema.allOf || joints.has(schema)) return undefined;
  const parts = conjuncts(schema);
  const objects = parts.filter((part) => TYPES.object.keywords.some((keyword) => keyword in part));
  if (objects.length < 2 || !parts.every(isMergeable)) return undefined;
  const keys = [...new Set(objects.flatMap((part) => Object.keys(part.properties ?? {})))];
  const demandsOn = (key?: string): JsonSchema[] => {
    const named = (part: SchemaObject): unknown => (key === undefined ? undefined : childAt(part.properties, key));
    const demands = objects.map((part) => (named(part) ?? part.additionalProperties ?? true) as JsonSchema);
    return [...new Set(demands)].filter((demand) => demand !== true);
  };
  const [fields, others] = [keys.map(demandsOn), demandsOn()];
  const goesDownTwice = (demands: JsonSchema[]): boolean => demands.filter((each) => costs.isDeep(each)).length > 1;
  if ([...fields, others].some(goesDownTwice)) return undefined;
  const types = parts.flatMap(({ type }) => (type === undefined ? [] : [[type].flat()]));
  // Every integer is a number, which the names alone do not show.
  if (types.flat().includes('integer')) return undefined;
  return {
    ...(types.length > 0 && { type: types.reduce((both, next) => both.filter((type) => next.includes(type))) }),
    properties: Object.fromEntries(keys.map((key, index) => [key, allOf(fields[index])])),
    required: objects.flatMap((part) => part.required ?? []),
    additionalProperties: allOf(others),
  };
}
