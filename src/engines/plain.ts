// The loop that users would write: `JSON.parse`, and then the schema itself. It needs neither WebAssembly nor generated
// code, and brings no interpreter: a schema of ours has one to lend.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { adaptPlainly } from '../adapters/plain.js';
import { INTERPRETER, type Lender, NODE } from '../schema/builders/marks.js';
import { foreignParsers } from '../schema/interpret/foreign.js';
import type { Parser } from '../schema/interpret/run.js';
import { memo } from '../schema/memo.js';
import { type Adaptation, type Node, UNKNOWN } from '../schema/node.js';
import type { Engine } from '../stream/engine.js';
import { ItemValidator } from '../stream/pump/item-validator.js';

let lent: Lender | undefined;

const foreignNodeOf = /* @__PURE__ */ memo((schema: StandardSchemaV1): Node | undefined => {
  const adapted = adaptPlainly(schema, (part) => nodeOf(part) as Node);
  return adapted || typeof schema['~standard']?.validate === 'function'
    ? { kind: 'foreign', schema, adapted }
    : undefined;
});

function nodeOf(schema: unknown): Node | undefined {
  const members = Object(schema);
  if (!members[NODE]) return (members._zod ?? members._def ?? members['~standard']) && foreignNodeOf(members);
  const lender: Lender | undefined = members['~standard'][INTERPRETER];
  lent = lender ?? lent;
  // A schema of an earlier release has no interpreter to lend.
  return lender ? members[NODE] : foreignNodeOf(members);
}

function parserOf(node: Node): Parser {
  if (node === UNKNOWN) return (input) => input;
  const adapted = node.kind === 'foreign' ? undefined : ({ vendor: 'jsonweir', validate: lent?.(node) } as Adaptation);
  return foreignParsers.foreign((adapted ? { kind: 'foreign', adapted } : node) as Node<'foreign'>, parserOf);
}

export const PLAIN_ENGINE: Engine = {
  nodeOf,
  parserOf,
  validatorFor: (validating) => new ItemValidator(validating, parserOf),
};
