// Holds values to rules, and leaves the tape as it was. `levels` is how many more containers may be opened.
import { Byte } from '../byte';
import { Entry, Guess, Limit, Member, Owner, Passes, RuleRecord } from '../layout';
import { checkScalar } from './check-scalars';
import { findMember, IS_FIRST, isGuessed, passGuess, payOff, tagOf } from './guesses';
import { byteAt, DOUBT, get, overflows, tape, tapeEnd, useTape } from './memory';
import { passContainer } from './pass-over';
import { isOpener } from './skip';
import { lineEnds, rewindLinesTo, skipSpace } from './space';
import { findOption, isTagLate, lateTags, setLateTags } from './tags';
import { isCopying, refuse } from './verbatim';

/** Stands for all members that are no fields. */
const OTHERS_BIT: u64 = 1 << 63;
const MOST_COMPARED_KEYS: u32 = 128;

// @inline
function skipAllowedSpace(at: u32): u32 {
  if (byteAt(at) > <u32>Byte.Space) return at;
  return isCopying && byteAt(at) !== 0 ? refuse() : skipSpace(at);
}

// @inline
function passes(rule: u32, what: Passes): bool {
  return (get(rule, RuleRecord.Passes) & what) !== 0;
}

// The loops below choose among these themselves, because a function cannot be inlined into its own callee.
export function checkValue(at: u32, rule: u32, levels: u32): u32 {
  const first = byteAt(at);
  if (!isOpener(first)) return checkScalar(at, first, rule);
  if (passes(rule, Passes.Anything)) return passContainer(at, rule, levels);
  return first === Byte.OpenBrace ? checkObject(at, rule, levels) : checkArray(at, rule, levels);
}

function checkArray(start: u32, rule: u32, levels: u32): u32 {
  if (levels === 0 || !passes(rule, Passes.Array)) return refuse();
  let listed = get(rule, RuleRecord.FirstElement);
  let count: u32 = 0;
  let at = skipAllowedSpace(start + 1);
  while (count > 0 || byteAt(at) !== Byte.CloseBracket) {
    const element = load<u32>(listed);
    const first = byteAt(at);
    at = isOpener(first) ? checkValue(at, element, levels - 1) : checkScalar(at, first, element);
    listed = min(listed + 4, get(rule, RuleRecord.LastElement));
    count++;
    if (byteAt(at) !== Byte.Comma) {
      at = skipAllowedSpace(at);
      if (byteAt(at) === Byte.CloseBracket) break;
      if (byteAt(at) !== Byte.Comma) return DOUBT;
    }
    at = skipAllowedSpace(at + 1);
  }
  return count < get(rule, RuleRecord.FewestElements) || count > get(rule, RuleRecord.MostElements) ? refuse() : at + 1;
}

/** The option's own rule holds the object to its tag, also if that is repeated. */
function checkOption(start: u32, rule: u32, levels: u32): u32 {
  const lines = lineEnds;
  const free = tape;
  const option = lateTags < <u32>Limit.LateTags ? findOption(start, rule, levels) : 0;
  rewindLinesTo(lines);
  useTape(free, tapeEnd);
  if (option === 0) return refuse();
  const outer = lateTags;
  setLateTags(outer + u32(isTagLate));
  const end = checkObject(start, get(option, Entry.Shape), levels);
  setLateTags(outer);
  return end;
}

/** Adds a key's hash to those on the tape from `hashes` on. Gives false if it may be among them. */
function addKey(hashes: u32, hash: u32): bool {
  const end = tape;
  if (end - hashes > 4 * MOST_COMPARED_KEYS || overflows(4)) return false;
  store<u32>(end, hash);
  let at = hashes;
  while (!v128.any_true(i32x4.eq(v128.load(at), i32x4.splat(hash)))) at += 16;
  return at + (ctz(i32x4.bitmask(i32x4.eq(v128.load(at), i32x4.splat(hash)))) << 2) === end;
}

function checkObject(start: u32, rule: u32, levels: u32): u32 {
  if (levels === 0 || !passes(rule, Passes.Object)) return refuse();
  if (get(rule, Owner.Options) !== 0) return checkOption(start, rule, levels);
  const hashes = tape;
  let link = rule + Owner.FirstGuess * 4;
  const laterTag = tagOf(rule);
  let tag = laterTag | IS_FIRST;
  let seen: u64 = 0;
  let at = start;
  while (true) {
    let guess = load<u32>(link);
    if (!isGuessed(at, guess, tag)) {
      const free = tape;
      guess = findMember(at, tag, get(rule, Owner.Fields), link);
      if (guess === 0) return DOUBT;
      useTape(free, tapeEnd);
    }
    at = passGuess(at, guess);
    const field = get(guess, Guess.Field);
    let inner: u32;
    if (field > <u32>Member.None) {
      if (seen & load<u64>(field, Entry.NotAfter * 4)) return refuse();
      seen |= load<u64>(field, Entry.Bit * 4);
      inner = get(field, Entry.Shape);
    } else {
      if (field === Member.None) break;
      if (isCopying && !addKey(hashes, get(guess, Guess.Key))) return refuse();
      seen |= OTHERS_BIT;
      inner = get(rule, RuleRecord.Extra);
    }
    link = guess + Guess.Next * 4;
    tag = laterTag;
    at = skipAllowedSpace(at);
    const first = byteAt(at);
    if (!isOpener(first)) at = checkScalar(at, first, inner);
    else if (passes(inner, Passes.Anything)) at = passContainer(at, guess, levels - 1);
    else at = first === Byte.OpenBrace ? checkObject(at, inner, levels - 1) : checkArray(at, inner, levels - 1);
  }
  payOff(rule, at - start);
  useTape(hashes, tapeEnd);
  return load<u64>(rule, RuleRecord.Required * 4) & ~seen ? refuse() : at;
}
