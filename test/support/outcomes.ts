// Results in a form in which every difference that matters shows: key order, -0, frozen objects and nested issues.
import { v } from '../../src/index.js';
import { acceleration } from '../../src/schema/acceleration.js';

export function exactly(value) {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (value instanceof Map || value instanceof Set) return { [value.constructor.name]: exactly([...value]) };
  if (Array.isArray(value)) return Array.from(value, exactly);
  return { members: Object.entries(value).map(([key, member]) => [key, exactly(member)]) };
}

export function plainIssues(issues) {
  return issues.map(({ unionErrors, ...issue }) =>
    unionErrors ? { ...issue, unionErrors: unionErrors.map((error) => plainIssues(error.issues)) } : issue,
  );
}

export function plainResult(result) {
  return result.success ? { value: exactly(result.data) } : { issues: plainIssues(result.error.issues) };
}

const { itemsBeforeGenerating, itemsBeforeRules } = acceleration;

/**
 * With `true`, code is generated before a new schema's first item, and with a number after so many. With `'wasm'`, the
 * scanner has the schema's rules from the first item on.
 */
export async function withCodegen(codegen, body) {
  v.configure({ codegen: typeof codegen === 'number' || codegen });
  acceleration.itemsBeforeGenerating = typeof codegen === 'number' ? codegen : 0;
  acceleration.itemsBeforeRules = codegen === 'wasm' ? 0 : Number.POSITIVE_INFINITY;
  try {
    return await body();
  } finally {
    v.configure({ codegen: true });
    Object.assign(acceleration, { itemsBeforeGenerating, itemsBeforeRules });
  }
}

/** Every item's outcome in order, where the invalid ones are, and how the stream ended. */
export async function readAll(open, { drain = false } = {}) {
  const outcomes = [];
  const places = [];
  const onInvalid = ({ error, ...place }) => {
    outcomes.push({ issues: plainIssues(error.issues) });
    places.push(place);
  };
  const stream = open({ onError: 'skip', onInvalid });
  let failure: unknown;
  try {
    if (drain) await stream.drain();
    else for await (const value of stream) outcomes.push({ value: exactly(value) });
  } catch (error) {
    if (error.name !== 'StreamFailure') throw error;
    failure = { ...error, message: error.message };
  }
  const { compiled, bytes: _, sourceBytes: __, ...stats } = stream.stats;
  return { result: { outcomes, places, failure, stats }, compiled };
}
