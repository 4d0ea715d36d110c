// A program wrote the items, so an object mostly has the keys of the last one at its place, written in the same way. The
// bytes between two values are therefore guessed, and compared in one go. A guess is a true statement about its bytes
// wherever it is found, so a wrong or an outdated one can only cost time.
import { Byte } from '../byte';
import { Address, Guess, Limit, Member, Owner, Report } from '../layout';
import { byteAt, DOUBT, get, padded, report, reported, set } from './memory';
import { lineEnds, multiline, rewindLinesTo, skipColon, skipSpace } from './space';
import { skipString } from './strings';
import { findString, stringEnd } from './tables';
import { hashOfKey, isCopying } from './verbatim';

const GUESS_BYTES: u32 = Guess.Size * 4;

// A miss costs about as much as four hits gain. A place that is too deep in debt stops guessing for so many members.
const COST_OF_MISS: u32 = 5;
const MOST_DEBT: u32 = 1024;
const USUAL_MEMBER_BYTES: u32 = 16;
const REST: u32 = 32_768;
const RESTING: u32 = 1 << 30;

/** How many keys in a row may be absent before one has to be looked up. */
const MOST_ABSENT: u32 = 5;

/** For the member that was found last at a place that rests. Its tag stays 0, so it is never guessed. */
const UNKEPT = <u32>memory.data(GUESS_BYTES, 16);

let newest: u32 = 0;

// The same bytes mean something else where one of these differs, so they are part of the tag.
/** A brace precedes an object's first member, and a comma the others. */
export const IS_FIRST: u32 = 1;
/** In NDJSON, a line end is no white space. */
const IS_MULTILINE: u32 = 2;
/** An object that is passed over has no fields, whatever its owner has. */
export const IS_UNWANTED: u32 = 1 << 31;

// @inline
export function tagOf(owner: u32): u32 {
  return owner | (u32(multiline) * IS_MULTILINE);
}

// @inline
function sameBytes(at: u32, guess: u32): u32 {
  const low = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(guess, Guess.Bytes * 4)));
  const high = i8x16.bitmask(i8x16.eq(v128.load(at, 16), v128.load(guess, Guess.Bytes * 4 + 16)));
  return ctz(~(low | (high << 16)));
}

// @inline
export function isGuessed(at: u32, guess: u32, tag: u32): bool {
  if (get(guess, Guess.Tag) !== tag) return false;
  return sameBytes(at, guess) >= get(guess, Guess.Length);
}

/** At the end of an object of so many bytes. To count its members would take a register. */
// @inline
export function payOff(owner: u32, bytes: u32): void {
  set(owner, Owner.Debt, max<i32>(get(owner, Owner.Debt) - 1 - bytes / USUAL_MEMBER_BYTES, 0));
}

/** Gives the address after the bytes of a right guess. */
// @inline
export function passGuess(at: u32, guess: u32): u32 {
  rewindLinesTo(lineEnds + get(guess, Guess.LineEnds));
  return at + get(guess, Guess.Length);
}

// @inline
export function isResting(owner: u32): bool {
  return get(owner, Owner.Debt) >= RESTING;
}

/** Gives whether the place still guesses. */
// @inline
function chargeMiss(owner: u32): bool {
  if (isResting(owner)) return false;
  // More than the most is what a rest has left.
  const debt: u32 = get(owner, Owner.Debt) > MOST_DEBT ? 0 : get(owner, Owner.Debt) + COST_OF_MISS;
  set(owner, Owner.Debt, debt > MOST_DEBT ? RESTING + REST : debt);
  return debt <= MOST_DEBT;
}

/** The guess that has these bytes, which is made if there is none. */
// @inline
function guessFor(start: u32, length: u32, tag: u32): u32 {
  const kept = min<u32>(length, Limit.ShortText);
  const both = i64x2.add(padded(start, 0, kept), padded(start, 16, kept));
  const mixed = (<u64>i64x2.extract_lane(both, 0) + tag) * 0x9e3779b97f4a7c15 + <u64>i64x2.extract_lane(both, 1);
  const bucket = <u32>((mixed * 0xc2b2ae3d27d4eb4f) >> (63 - ctz(Limit.Guesses)));
  let guess = get(Address.GuessIndex, bucket);
  if (get(guess, Guess.Tag) === tag && get(guess, Guess.Length) === length && sameBytes(start, guess) >= kept) {
    return guess;
  }
  newest = (newest + 1) % Limit.Guesses;
  guess = Address.Guesses + newest * GUESS_BYTES;
  set(Address.GuessIndex, bucket, guess);
  set(guess, Owner.Debt, 0);
  set(guess, Guess.Tag, tag);
  v128.store(guess, v128.load(start), Guess.Bytes * 4);
  v128.store(guess, v128.load(start, 16), Guess.Bytes * 4 + 16);
  return guess;
}

/**
 * After a wrong guess: reads from an object's brace or a value's end to the next value, or past the closing brace. Gives
 * the right guess, and keeps it at `link`, or gives 0. `fields` is a table, or 0.
 */
export function findMember(start: u32, tag: u32, fields: u32, link: u32): u32 {
  const owner = tag & ~(IS_FIRST | IS_MULTILINE | IS_UNWANTED);
  // Mostly an optional key is absent. The link stays, so that the guesses come to hold all keys in their order.
  if (!(tag & IS_FIRST) && !isResting(owner)) {
    let later = load<u32>(link);
    for (let hops = MOST_ABSENT; hops > 0; hops--) {
      later = get(later, Guess.Next);
      if (isGuessed(start, later, tag)) return later;
    }
  }
  report(Report.Misses, reported(Report.Misses) + 1);
  const linesBefore = lineEnds;
  let at = skipSpace(start + (tag & IS_FIRST));
  let field: u32 = Member.None;
  let key: u32 = 0;
  if (byteAt(at) === Byte.CloseBrace) at++;
  else {
    if (!(tag & IS_FIRST)) at = byteAt(at) === Byte.Comma ? skipSpace(at + 1) : DOUBT;
    if (byteAt(at) !== Byte.Quote) return 0;
    key = at;
    field = fields === 0 ? Member.Other : findString(at + 1, fields);
    at = skipColon(fields === 0 ? skipString(at + 1) : stringEnd);
    if (at === DOUBT) return 0;
    if (byteAt(at) === Byte.Space) at++;
  }
  if (isCopying) {
    key = hashOfKey(start, key, at, tag & IS_FIRST);
    if (key === 0) return 0;
  } else key -= start;
  const guess = chargeMiss(owner) ? guessFor(start, at - start, tag) : UNKEPT;
  store<u32>(link, guess);
  set(guess, Guess.Length, at - start);
  set(guess, Guess.LineEnds, lineEnds - linesBefore);
  set(guess, Guess.Field, field);
  set(guess, Guess.Key, key);
  rewindLinesTo(linesBefore);
  return guess;
}
