// Whether JSON is written as `JSON.stringify` would write it. Where that is hard to tell, the answer is no.
import { Byte } from '../byte';
import { Report } from '../layout';
import { byteAt, DOUBT, report, vectorHas } from './memory';

export let isCopying = false;

// @inline
export function setCopying(copies: bool): void {
  isCopying = copies;
}

/** For what a rule does not pass. */
// @inline
export function refuse(): u32 {
  report(Report.WasRefused, 1);
  return DOUBT;
}

/** For the inside of a string that has been checked. */
export function hasOwnEscapes(start: u32, end: u32): bool {
  for (let at = start; at < end; ) {
    const next = ctz(i8x16.bitmask(vectorHas(at, Byte.Backslash)));
    if (next >= 16) at += 16;
    else {
      at += next + 2;
      if (at <= end && (byteAt(at - 1) === Byte.LowerU || byteAt(at - 1) === Byte.Slash)) return true;
    }
  }
  return false;
}

/** For a number that is no small integer. Up to 15 digits, no shorter decimal gives the same double. */
// @inline
export function isShortestNumber(start: u32, end: u32, value: f64): bool {
  const within = (1 << (end - start)) - 1;
  const hasPoint = i8x16.bitmask(vectorHas(start, Byte.Point)) & within;
  const hasLetter = i8x16.bitmask(i8x16.gt_s(v128.load(start), i8x16.splat(<i8>Byte.Nine))) & within;
  return end - start <= 15 && !hasLetter && abs(value) >= 1e-6 && !(hasPoint && byteAt(end - 1) === Byte.Zero);
}

/** For the bytes of a guess, whose `key` is 0 at an object's end. Gives 0 if they are written in another way. */
export function hashOfKey(start: u32, key: u32, end: u32, isFirst: u32): u32 {
  if (key === 0) return end - start === 1 + isFirst ? 1 : refuse();
  if (key - start !== 1 || byteAt(end - 2) !== Byte.Quote || hasOwnEscapes(key, end)) return refuse();
  // An object gives the keys that are integers first.
  if (byteAt(key + 1) - Byte.Zero < 10) return refuse();
  let hash: u32 = 0;
  for (let at = key; at < end; at++) hash = (hash ^ byteAt(at)) * 0x9e3779b1;
  return hash | 1;
}
