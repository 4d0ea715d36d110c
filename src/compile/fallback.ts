// What generated code calls for a part that it has no code for. The part holds none of the user's functions.

import { NotValid } from '../schema/interpret/outcome.js';
import type { Digits, Parser } from '../schema/interpret/run.js';
import { GIVE_BACK } from '../schema/signals.js';

export function interpretPart(parser: Parser, input: unknown, depth: number, digits?: Digits): unknown {
  const session = { settings: { async: false, maxIssues: 0, digits }, recursions: 0 };
  const outcome = parser(input, { session, findings: [], trial: undefined }, { parent: undefined, key: '', depth });
  return outcome instanceof NotValid ? GIVE_BACK : outcome;
}
