// What generated code calls for a part that it has no code for. The part holds none of the user's functions.
import { GIVE_BACK } from '../schema/acceleration.js';
import { Trouble } from '../schema/interpret/outcome.js';
import type { Digits, Parser } from '../schema/interpret/run.js';
import type { Cursor } from './bytes/cursor.js';
import { decodeUtf8 } from './bytes/text.js';
import { readValue } from './bytes/values.js';
import { WrittenDigits } from './digits.js';

export function interpretPart(parser: Parser, input: unknown, depth: number, digits?: Digits): unknown {
  const session = { settings: { async: false, maxIssues: 0, digits }, recursions: 0 };
  const outcome = parser(input, { session, findings: [], trial: undefined }, { parent: undefined, key: '', depth });
  return outcome instanceof Trouble ? GIVE_BACK : outcome;
}

export function interpretBytes(parser: Parser, cursor: Cursor, start: number, depth: number): unknown {
  // A whole item that is interpreted must not count as compiled.
  const input = depth === 0 ? GIVE_BACK : readValue(cursor, start, depth);
  if (input === GIVE_BACK) return GIVE_BACK;
  return interpretPart(parser, input, depth, new WrittenDigits(() => decodeUtf8(cursor.bytes, start, cursor.end)));
}
