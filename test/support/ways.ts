// Every way to read the same lines, held to the outcome that each line must have.
import { expect } from 'vitest';
import { v } from '../../src/index.js';
import { exactly, plainIssues } from './outcomes.js';

export const WAYS = ['throw', 'skip', 'collect'].flatMap((onError) => [
  { onError, drains: false },
  { onError, drains: true },
]);

/** The interpreter, the tape's closures, generated code, and the one after the other. */
export const ENGINES = [false, 'wasm', true, 1.5];

/** `outcomes` has, by index, `{ value }`, `{ issues }` or `{ thrown }` for the items of which the reader hears. */
export async function readBy({ onError, drains }, schema, texts) {
  const stream = v.streamLines(schema, texts.join('\n'), { onError });
  const outcomes = [];
  try {
    if (drains) await stream.drain();
    else for await (const value of stream) outcomes[stream.position.index] = { value: exactly(value) };
  } catch (error) {
    if (error.name === 'ItemError') outcomes[error.index] = { issues: plainIssues(error.issues) };
    else outcomes[stream.resumeAt] = { thrown: error.message ?? error };
  }
  for (const { index, error } of stream.errors) outcomes[index] = { issues: plainIssues(error.issues) };
  const { valid, invalid, compiled } = stream.stats;
  return { heard: { outcomes: Array.from(texts, (_, index) => outcomes[index]), valid, invalid }, compiled };
}

/** What `readBy` must hear of items with these outcomes, and how many of them it gets to. */
export function heardBy({ onError, drains }, all) {
  const last = all.findIndex(({ issues, thrown }) => thrown || (issues && onError === 'throw'));
  const reached = last < 0 ? all : all.slice(0, last + 1);
  const isHeard = ({ issues, thrown }) => thrown || (issues ? onError !== 'skip' : !drains);
  const heard = {
    outcomes: all.map((outcome, index) => (index < reached.length && isHeard(outcome) ? outcome : undefined)),
    valid: reached.filter((outcome) => 'value' in outcome).length,
    invalid: reached.filter(({ issues }) => issues).length,
  };
  return { heard, reached: reached.length };
}

/** What `body` gives, and the rejections that it has left unhandled, each of which would end a user's process. */
export async function withRejections(body) {
  const unhandled = [];
  const note = (reason) => unhandled.push(reason);
  process.on('unhandledRejection', note);
  try {
    return { result: await body(), unhandled };
  } finally {
    await new Promise(setImmediate);
    process.off('unhandledRejection', note);
  }
}

export async function leavingNoRejection(body) {
  const { result, unhandled } = await withRejections(body);
  expect(unhandled).toEqual([]);
  return result;
}
