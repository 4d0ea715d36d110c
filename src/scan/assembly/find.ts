// Finds one value in an item that has just been scanned, and so is known to be JSON.
import { Byte } from '../byte';
import { Address, Found, Limit, PathStep, Report } from '../layout';
import { byteAt, get, report, vectorHas } from './memory';
import { isOpener, skipContainer, skipScalar } from './skip';
import { skipAnySpace } from './space';

/** Whether a string with the key's first byte and length, or any escape, stands in `[from, end)`. */
// @inline
function mayHoldKey(from: u32, end: u32, key: u32, length: u32): bool {
  for (let at = from; at < end; at += 16) {
    const quotes = v128.and(vectorHas(at, Byte.Quote), vectorHas(at + length, Byte.Quote));
    const hits = i8x16.bitmask(
      v128.or(v128.and(quotes, vectorHas(at + 1, byteAt(key))), vectorHas(at, Byte.Backslash)),
    );
    if (hits !== 0) return at + ctz(hits) < end;
  }
  return false;
}

// @inline
function skipSpaces(at: u32): u32 {
  return byteAt(at) > <u32>Byte.Space ? at : skipAnySpace(at, true);
}

function skipValue(at: u32): u32 {
  return isOpener(byteAt(at)) ? skipContainer(at, Limit.Depth) : skipScalar(at, byteAt(at));
}

/** Gives the start of the value that the first `steps` at `Address.Path` lead to, and reports its end. */
export function findValue(start: u32, end: u32, steps: u32): u32 {
  let found = start;
  let foundEnd = end;
  let step: u32 = Address.Path;
  for (let left = steps; left > 0; left--) {
    const closer = byteAt(found) + 2;
    if (!isOpener(closer - 2)) return Found.Nothing;
    const key = step + 4 * PathStep.Key;
    const length = get(step, PathStep.KeyLength);
    const containerEnd = foundEnd;
    let at = found;
    found = Found.Nothing;
    for (let index: u32 = 0; byteAt(at) !== closer; index++) {
      at = skipSpaces(at + 1);
      if (byteAt(at) === closer) break;
      let isWanted = index === get(step, PathStep.Index);
      if (closer === Byte.CloseBrace) {
        let same: u32 = 0;
        for (; <i32>same < <i32>length; same++) {
          // An escape may spell the key in another way.
          if (byteAt(at + 1 + same) === Byte.Backslash) return Found.Doubt;
          if (byteAt(at + 1 + same) !== byteAt(key + same)) break;
        }
        isWanted = same === length;
        at = skipSpaces(skipSpaces(skipValue(at)) + 1);
      }
      const valueEnd = skipValue(at);
      if (isWanted) {
        found = at;
        foundEnd = valueEnd;
        // Of a repeated key the last counts, as in `JSON.parse`.
        if (closer !== Byte.CloseBrace || !mayHoldKey(valueEnd, containerEnd, key, length)) break;
      }
      at = skipSpaces(valueEnd);
    }
    if (found === Found.Nothing) return found;
    step = (key + length + 3) & ~3;
  }
  report(Report.StoppedAt, foundEnd);
  return found;
}
