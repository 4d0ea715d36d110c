// Checks values and notes nothing of them. `levels` is how many more containers may be opened.
import { Byte } from '../byte';
import { Address, Kind, Report } from '../layout';
import { byteAt, DOUBT, report, reported } from './memory';
import { scanNumber } from './numbers';
import { lineEnds, skipColon, skipSpace } from './space';
import { skipString } from './strings';

/** The kind of `true`, `false` or `null`; `Missing` for anything else. Without branches, which booleans would mislead. */
// @inline
export function kindOfLiteral(at: u32): u32 {
  const word = load<u32>(at);
  const isFalse = u32(byteAt(at) === Byte.LowerF) & u32(load<u32>(at + 1) === Byte.AlseWord);
  return u32(word === Byte.NullWord) * Kind.Null + u32(word === Byte.TrueWord) * Kind.True + isFalse * Kind.False;
}

// @inline
export function literalEnd(at: u32, kind: u32): u32 {
  return select(at + 4 + u32(kind === Kind.False), DOUBT, kind);
}

/** Brackets differ from braces only in the case bit. */
// @inline
export function isOpener(byte: u32): bool {
  return (byte | Byte.CaseBit) === Byte.OpenBrace;
}

// @inline
export function skipScalar(at: u32, first: u32): u32 {
  if (first === Byte.Quote) return skipString(at + 1);
  return first <= <u32>Byte.Nine ? scanNumber(at, 0, false) : literalEnd(at, kindOfLiteral(at));
}

export function skipContainer(start: u32, levels: u32): u32 {
  // Each closing bracket is two more than its opening one.
  return levels === 0 ? DOUBT : skipEntries(start + 1, byteAt(start) + 2, levels - 1, true);
}

/**
 * The elements or members from `start` on, and the `closer`. In doubt it reports the innermost entry that it could not
 * finish, so that all before that need not be read again.
 */
export function skipEntries(start: u32, closer: u32, levels: u32, mayBeEmpty: bool): u32 {
  store<u8>(Address.Closers + levels, closer);
  if (levels < reported(Report.FewestLevelsLeft)) report(Report.FewestLevelsLeft, levels);
  let entry = start;
  let linesBefore = lineEnds;
  let at = skipSpace(start);
  if (mayBeEmpty && byteAt(at) === closer) return at + 1;
  while (true) {
    if (closer === Byte.CloseBrace) {
      if (byteAt(at) !== Byte.Quote) break;
      at = skipSpace(skipColon(skipString(at + 1)));
    }
    const first = byteAt(at);
    at = isOpener(first) ? skipContainer(at, levels) : skipScalar(at, first);
    if (byteAt(at) !== Byte.Comma) {
      at = skipSpace(at);
      if (byteAt(at) === closer) return at + 1;
      if (byteAt(at) !== Byte.Comma) break;
    }
    entry = at + 1;
    linesBefore = lineEnds;
    at = skipSpace(entry);
  }
  if (reported(Report.StoppedAt) === 0) {
    report(Report.StoppedAt, entry);
    report(Report.LevelsLeft, levels);
    report(Report.LineEnds, linesBefore);
  }
  return DOUBT;
}
