// What can be said of a schema without seeing a value. Every answer errs on the side that only costs speed.

import { parserOf } from '../../schema/interpret/interpreter.js';
import { hasIntegerCheck } from '../../schema/interpret/scalars.js';
import { childrenOf, descriptionOf, type Kind, type Node } from '../../schema/node.js';
import { refusesMissing } from '../../schema/plain.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { typeName } from '../../schema/values.js';
import { interpretPart } from '../fallback.js';
import { contains, descendantsOf, layersOf } from './graph.js';

export const JSON_TYPES = ['string', 'number', 'boolean', 'null', 'array', 'object'] as const;
export type JsonType = (typeof JSON_TYPES)[number];

const KEEPING_KINDS: Kind[] = [
  'type',
  'unknown',
  'literal',
  'enum',
  'optional',
  'nullable',
  'array',
  'tuple',
  'record',
  'union',
  'lazy',
  'pipe',
  'tagged',
  'keywords',
];

function ownTypes(node: Node): readonly string[] {
  if ('coerce' in node) return node.coerce ? JSON_TYPES : [node.kind === 'bigint' ? 'number' : node.kind];
  if (node.kind === 'union' && node.defers) return JSON_TYPES;
  switch (node.kind) {
    case 'numberText':
      return ['number'];
    case 'type':
      return [node.name];
    case 'literal':
      return [typeName(node.value)];
    case 'enum':
      return node.values.map(typeName);
    case 'nullable':
      return ['null'];
    case 'array':
    case 'tuple':
      return ['array'];
    case 'object':
    case 'record':
    case 'tagged':
      return ['object'];
    case 'foreign':
      return descriptionOf(node) ? [] : JSON_TYPES;
    case 'map':
    case 'set':
    case 'union':
    case 'intersection':
    case 'lazy':
    case 'optional':
    case 'readonly':
    case 'default':
    case 'pipe':
      return [];
    default:
      return JSON_TYPES;
  }
}

/** The types of JSON value that `node` may accept. */
export function jsonTypesOf(node: Node): JsonType[] {
  if (node.kind === 'pipe') return jsonTypesOf(node.from);
  const types = layersOf(node).flatMap(ownTypes);
  return JSON_TYPES.filter((type) => types.includes(type));
}

function keepsOwnInput(node: Node): boolean {
  if (node.kind === 'string' || node.kind === 'number' || node.kind === 'boolean') {
    return !node.coerce && node.checks.every((step) => !('rewrite' in step));
  }
  return node.kind === 'object' ? node.verbatim === true : KEEPING_KINDS.includes(node.kind);
}

/** Whether the output always equals the input. */
export function keepsInput(node: Node): boolean {
  return keepsOwnInput(node) && !contains(node, (part) => !keepsOwnInput(part));
}

const PRIMITIVE = /^(string|number|boolean)$/;
const OTHER_JSON_KINDS = /^(string|number|numberText|boolean|date|object|intersection|readonly)$/;

function addsOnlyJson(node: Node): boolean {
  if (node.kind === 'foreign') return descriptionOf(node) !== undefined;
  if ('fallback' in node) return node.fallback === null || PRIMITIVE.test(typeof node.fallback);
  // A function of the user cannot change a primitive.
  if (node.kind === 'refine') return layersOf(node).every((layer) => 'inner' in layer || PRIMITIVE.test(layer.kind));
  return KEEPING_KINDS.includes(node.kind) || OTHER_JSON_KINDS.test(node.kind);
}

/** Whether no output can hold a bigint, a Map, a Set, or an object that the user's code has made or touched. */
export function givesOnlyJson(root: Node): boolean {
  try {
    const parts = descendantsOf(root, (node) => (node.kind === 'keywords' ? [] : childrenOf(node)));
    return [root, ...parts].every(addsOnlyJson);
  } catch {
    // It is endless, or a `lazy` has thrown.
    return false;
  }
}

/** Whether its output is made of a number's digits, however small that is. */
export const readsSpelling = ({ kind }: Node): boolean => kind === 'bigint' || kind === 'numberText';

export function needsDigits(node: Node): boolean {
  return contains(node, (part) => readsSpelling(part) || (part.kind === 'number' && hasIntegerCheck(part)));
}

export const UNDECIDED = Symbol('undecided');

/** What a pure schema makes of a missing key: a value, `undefined`, GIVE_BACK if the key is required, or UNDECIDED. */
export function whenMissing(node: Node): unknown {
  if (node.kind === 'optional') return undefined;
  if (refusesMissing(node)) return GIVE_BACK;
  try {
    return interpretPart(parserOf(node), undefined, 0);
  } catch {
    // Only a part from another library throws.
    return UNDECIDED;
  }
}

export function isRequired(node: Node): boolean {
  return whenMissing(node) === GIVE_BACK;
}

/** Whether a refusal by the builder proves a value invalid. A shortcut may refuse too much. */
export function isCertain(node: Node): boolean {
  return node.kind === 'foreign' || !contains(node, (part) => part.kind === 'keywords' && part.shortcut !== undefined);
}

/** Whether the builder would only hand the item to the interpreter, which must not count as compiled. */
export function isInterpretedWhole(node: Node): boolean {
  if (node.kind === 'keywords') return node.shortcut === undefined || isInterpretedWhole(node.shortcut);
  return node.kind === 'record' && !keepsInput(node.key);
}
