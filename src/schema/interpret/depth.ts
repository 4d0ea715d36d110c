import type { Session } from './run.js';

/** How deep a recursive schema follows a value. */
export const MAX_DEPTH = 1000;

/** Ends the whole validation: going on with the siblings of a cycle would take exponential time. */
export class TooDeep extends Error {
  override readonly name = 'TooDeep';
}

// With fewer recursions than this, a full stack is the fault of a user's callback and is theirs to see.
const RECURSIONS_TO_BLAME = 32;

/** A schema with many layers at each level can fill the stack before `MAX_DEPTH`. */
export function isTooDeep(error: unknown, session: Session): boolean {
  // By name, since the schema may have been made with another copy of the package.
  if (error instanceof Error && error.name === 'TooDeep') return true;
  const stackIsFull = error instanceof Error && /call stack size|too much recursion/i.test(error.message);
  return stackIsFull && session.recursions > RECURSIONS_TO_BLAME;
}
