// Why a place of the plan is not read from the tape, in words for the schema's author.
import { childrenOf, type Node } from '../../schema/node.js';
import type { Members } from '../../schema/values.js';
import { contains } from '../plan/graph.js';
import { isInterpretedWhole, jsonTypesOf } from '../plan/traits.js';

/** Where a place has several, the first of these is given. */
export const REASONS = {
  endless:
    'The schema is too large or too deep to be compiled; if a lazy getter builds a new schema on each call, let it return one constant.',
  dependent: 'A v.dependent field must see the objects around it as they came, so the whole item is interpreted.',
  vendor: "This schema's library checks the whole value itself; only Zod, Valibot, v and JSON Schema are compiled.",
  unknown:
    'The library checks the whole value itself, because this kind of schema is not compiled or its code has been changed; use a built-in kind if there is one.',
  async:
    'Valibot checks the whole value of an async schema itself; keep the parts that need not wait in plain schemas.',
  fallback:
    'Valibot checks the whole value within a fallback itself; put fallbacks on single fields rather than around objects.',
  custom:
    'A function gets this value as plain JSON, before any type has been checked; what a built-in type can say of it is checked on the bytes.',
  intersection:
    'An intersection is compiled only if its sides are plain objects with no function under a shared key; make them one object if you can.',
  record:
    'A record is compiled only if its keys are strings that no function sees and no rule rewrites; move such work to a transform after it.',
  object:
    "A function checks this object's other keys, so all of it is left to the library; try a refinement of the object.",
  union: 'No fixed tag tells the options of this choice apart; give each a literal of its own, or use a plain union.',
  keywords:
    'These JSON Schema keywords are interpreted; types, members, bounds, enums, patterns and choices with a tag are compiled.',
  whole:
    'A function within this schema keeps all of it from being compiled; move the function to the field that it is about.',
  options:
    'An option of this union has a function, which is called even if that option then fails; a discriminated union runs only the option with the right tag.',
  calls:
    'A refinement, transform or pipe runs on this value once it has been read; a built-in rule that says the same is checked on the bytes.',
  caught: 'A catch calls its function for each value that is refused; other values cost nothing more.',
  missing:
    'A default or another function may be called when this key is missing; items that have it cost nothing more.',
  rule: 'The library checks this value once it has been read, since one of its rules has no compiled form.',
};

export type Cause = keyof typeof REASONS;

/** Each library has its own word for a kind. */
function kindOf(schema: object): string {
  const { _zod, _def, type, kind } = schema as { _zod?: { def: Members }; _def?: Members } & Members;
  return String(_zod?.def.type ?? _def?.typeName ?? type ?? kind).toLowerCase();
}

function causeOfWhole({ schema, isKnown }: NonNullable<Node['leaves']>): Cause {
  const { async, '~standard': standard } = schema as { async?: unknown; '~standard'?: { vendor: string } };
  const isOurs = !standard && !('_def' in schema || '_zod' in schema);
  if (isOurs && contains(schema as Node, ({ kind }) => kind === 'dependent')) return 'dependent';
  if (standard && !/^(zod|valibot)$/.test(standard.vendor)) return 'vendor';
  if (async === true) return 'async';
  if (!isOurs && 'fallback' in schema) return 'fallback';
  const kind = kindOf(schema);
  if (kind === 'foreign') return 'vendor';
  if (/^(custom|instance|transform|preprocess)$/.test(kind)) return 'custom';
  if (!isKnown) return 'unknown';
  if (kind.includes('intersect')) return 'intersection';
  if (kind.includes('record')) return 'record';
  if (isOurs) return 'whole';
  return kind.includes('object') ? 'object' : /union|variant/.test(kind) ? 'union' : 'whole';
}

/** Whether a value may make the library run this option in vain, and not only call a function. */
const isCostly = (option: Node): boolean =>
  jsonTypesOf(option).includes('object') &&
  childrenOf(option).length > 0 &&
  contains(option, ({ calls, ifMissing }) => (calls ?? ifMissing) !== undefined);

/** For a node of the pure half. Gives nothing if the tape's readers do all of its own work. */
export function causeOf(node: Node): Cause | undefined {
  if (node.leaves) return causeOfWhole(node.leaves);
  if (node.kind === 'record' && isInterpretedWhole(node)) return 'record';
  if (node.kind === 'keywords' && !node.shortcut) return 'keywords';
  if (node.kind === 'union' && node.defers === 'options' && node.options.slice(0, -1).some(isCostly)) return 'options';
  if (node.calls) return node.calls === 'refused' ? 'caught' : node.kind === 'unknown' ? 'custom' : 'calls';
  if (node.ifMissing) return 'missing';
  return node.kind === 'step' && node.name === 'library' ? 'rule' : undefined;
}
