// Holds a scalar to a rule.
import { Byte } from '../byte';
import { Kind, Passes, Row, RuleRecord, Slot, State } from '../layout';
import { byteAt, DOUBT, get, SLOT_BYTES, set, tape, tapeEnd, useTape } from './memory';
import { scanNumber } from './numbers';
import { kindOfLiteral, literalEnd } from './skip';
import { decodeString, plainEnd, skipRichString } from './strings';
import { lookUp, lookUpUnits } from './tables';
import { hasOwnEscapes, isCopying, isShortestNumber, refuse } from './verbatim';

const SLOT = <u32>memory.data(SLOT_BYTES, 16);

/** A state that is not yet known, or refuses, leads only to itself. So the bytes need no test on the way. */
// @inline
function matches(rows: u32, start: u32, end: u32): bool {
  let state: u32 = State.Start;
  for (let at = start; at < end; at++) state = load<u16>(rows + (byteAt(at) << 1) + (state << 1));
  return load<u16>(rows + (state << 1), Row.MayEnd << 1) === 1;
}

function hasRightText(rule: u32, start: u32, end: u32): bool {
  const words = get(rule, RuleRecord.Words);
  if (words !== 0 && lookUp(words, start, end - start, false) === 0) return false;
  for (let listed = get(rule, RuleRecord.Patterns); load<u32>(listed) !== 0; listed += 4) {
    if (!matches(load<u32>(listed), start, end)) return false;
  }
  return true;
}

function checkRichString(start: u32, firstRich: u32, rule: u32): u32 {
  const passes = get(rule, RuleRecord.Passes);
  const free = tape;
  const end = passes & Passes.SomeStrings ? decodeString(start, SLOT) : skipRichString(firstRich);
  if (end === DOUBT) return DOUBT;
  useTape(free, tapeEnd);
  if (isCopying && hasOwnEscapes(firstRich, end)) return refuse();
  if (passes & Passes.AnyString) return end;
  if (!(passes & Passes.SomeStrings) || get(rule, RuleRecord.Patterns) !== 0) return refuse();
  const length = get(SLOT, Slot.Length);
  const words = get(rule, RuleRecord.Words);
  if (length < get(rule, RuleRecord.ShortestInUnits) || length > get(rule, RuleRecord.Longest)) return refuse();
  return words === 0 || lookUpUnits(words, get(SLOT, Slot.Start), length) !== 0 ? end : refuse();
}

/** `start` is the address after the opening quote. */
// @inline
function checkString(start: u32, rule: u32, passes: u32): u32 {
  const end = plainEnd(start);
  if (byteAt(end) !== Byte.Quote) return checkRichString(start, end, rule);
  if (passes & Passes.AnyString) return end + 1;
  // A rule that passes no strings has no length that fits.
  if (end - start < get(rule, RuleRecord.Shortest)) return refuse();
  if (end - start > get(rule, RuleRecord.Longest)) return refuse();
  if ((get(rule, RuleRecord.Words) | get(rule, RuleRecord.Patterns)) === 0) return end + 1;
  return hasRightText(rule, start, end) ? end + 1 : refuse();
}

// @inline
function checkNumber(start: u32, rule: u32, passes: u32): u32 {
  // Only a number that is hard to read is converted then, which may be too large to be finite.
  set(SLOT, Slot.Kind, Kind.Integer);
  const end = scanNumber(start, SLOT, (passes & Passes.AnyNumber) === 0);
  const kind = get(SLOT, Slot.Kind);
  if (end === DOUBT) return DOUBT;
  if (kind === Kind.Spelled) return refuse();
  if (passes & Passes.AnyNumber) return end;
  let value = <f64>(<i32>get(SLOT, Slot.Start));
  if (kind === Kind.Double) {
    value = load<f64>(SLOT, Slot.Start * 4);
    if (!(passes & Passes.SomeNumbers) && floor(value) !== value) return refuse();
    if (isCopying && !isShortestNumber(start, end, value)) return refuse();
  }
  // A rule that passes no numbers has no bounds that fit.
  if (value < load<f64>(rule, RuleRecord.Least * 4)) return refuse();
  return value > load<f64>(rule, RuleRecord.Most * 4) ? refuse() : end;
}

// @inline
export function checkScalar(at: u32, first: u32, rule: u32): u32 {
  const passes = get(rule, RuleRecord.Passes);
  if (first === Byte.Quote) return checkString(at + 1, rule, passes);
  if (first <= <u32>Byte.Nine) return checkNumber(at, rule, passes);
  const kind = kindOfLiteral(at);
  return passes & (1 << kind) ? literalEnd(at, kind) : refuse();
}
