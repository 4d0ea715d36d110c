import { Byte } from '../byte';
import { byteAt } from './memory';

export let lineEnds: u32 = 0;
/** Whether a line end is white space. In NDJSON it is the end of the item. */
export let multiline = false;

// @inline
export function countLinesFrom(count: u32, isMultiline: bool): void {
  lineEnds = count;
  multiline = isMultiline;
}

// @inline
export function rewindLinesTo(count: u32): void {
  lineEnds = count;
}

export function skipAnySpace(start: u32, crossesLines: bool): u32 {
  let at = start;
  while (true) {
    const byte = byteAt(at);
    if (byte === Byte.LineFeed || byte === Byte.CarriageReturn) {
      if (!crossesLines) return at;
      lineEnds++;
      if (byte === Byte.CarriageReturn && byteAt(at + 1) === Byte.LineFeed) at++;
    } else if (byte !== Byte.Space && byte !== Byte.Tab) return at;
    at++;
    // Indentation, up to sixteen spaces at once.
    at += ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(<i8>Byte.Space))));
    if (byteAt(at) > <u32>Byte.Space) return at;
  }
}

/** The conditions are nested because V8 makes a value of `&&` and then tests that. */
// @inline
export function skipSpace(at: u32): u32 {
  if (byteAt(at) > <u32>Byte.Space) return at;
  if (byteAt(at) === Byte.Space) {
    if (byteAt(at + 1) > <u32>Byte.Space) return at + 1;
  }
  return skipAnySpace(at, multiline);
}

// @inline
export function skipColon(keyEnd: u32): u32 {
  if (byteAt(keyEnd) === Byte.Colon) return keyEnd + 1;
  const at = skipAnySpace(keyEnd, multiline);
  return byteAt(at) === Byte.Colon ? at + 1 : 0;
}
