// How a schema is told from other values.
import type { Node, Validate } from '../node.js';
import { isMembers, typeName } from '../values.js';

/** Registered, so that a schema made with another copy of the package is still compiled. */
export const NODE: unique symbol = Symbol.for('jsonweir.description.1');

/** On the `~standard` of our schemas: what interprets any description, for an engine that cannot. */
export const INTERPRETER: unique symbol = Symbol.for('jsonweir.interpreter.1');
export type Lender = (node: Node) => Validate;

const isOfAiSdk = (value: unknown): boolean => Symbol.for('vercel.ai.schema') in Object(value);

/** TypeBox's types are such documents too, and the AI SDK's schemas hold one. */
export function isJsonSchemaLike(value: unknown): boolean {
  const keywords = ['type', '$schema', '$ref', 'properties', 'anyOf', 'oneOf', 'allOf', 'enum', 'const', '~kind'];
  if (isOfAiSdk(value)) return true;
  return isMembers(value) && Object.getPrototypeOf(value) === Object.prototype && keywords.some((key) => key in value);
}

/** For a value that should have been a schema. `role` names it. */
export function refuseAsSchema(value: unknown, role: string): never {
  const forAiSdk =
    "If it is the AI SDK's, pass the Zod schema that it wraps, or a Standard Schema that calls asSchema(schema).validate";
  let hint = '';
  // Nothing tells that SDK's lazy schemas from other functions.
  if (typeof value === 'function') hint = `; is a call missing, as in v.string()? ${forAiSdk}`;
  else if (isOfAiSdk(value)) hint = `. ${forAiSdk}`;
  else if (isJsonSchemaLike(value))
    hint = ". For a JSON Schema or a TypeBox type, pass fromJSONSchema(schema), from 'jsonweir/json-schema'";
  throw new TypeError(`${role} must be a jsonweir schema or a Standard Schema, not ${typeName(value)}${hint}`);
}
