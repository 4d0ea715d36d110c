import { MAX_BIGINT_DIGITS } from '../../schema/interpret/scalars.js';
import { Byte, isDigit } from './ascii.js';
import { type Cursor, FAILED } from './cursor.js';
import { asciiText } from './text.js';

// Up to 10^22 each is exact as a double, so one division by it is correctly rounded.
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

function skipDigits(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isDigit(bytes[at])) at++;
  return at > start ? at : FAILED;
}

function skipInteger(bytes: Uint8Array, start: number): number {
  const first = bytes[start] === Byte.Minus ? start + 1 : start;
  return bytes[first] === Byte.Zero ? first + 1 : skipDigits(bytes, first);
}

/** Checks a number and gives the position after it. The caller judges the byte that stands there. */
export function skipNumber(bytes: Uint8Array, start: number): number {
  let at = skipInteger(bytes, start);
  if (at >= 0 && bytes[at] === Byte.Point) at = skipDigits(bytes, at + 1);
  if (at < 0 || (bytes[at] | Byte.CaseBit) !== Byte.LowerE) return at;
  const sign = bytes[at + 1];
  return skipDigits(bytes, sign === Byte.Plus || sign === Byte.Minus ? at + 2 : at + 1);
}

function readAnyNumber(cursor: Cursor, start: number): number {
  const end = skipNumber(cursor.bytes, start);
  if (end < 0) return Number.NaN;
  cursor.end = end;
  return Number(asciiText(cursor.bytes, start, end));
}

/** Gives the number and sets `cursor.end`, or gives NaN. */
export function readNumber(cursor: Cursor, start: number): number {
  const { bytes } = cursor;
  const negative = bytes[start] === Byte.Minus;
  let at = negative ? start + 1 : start;
  let value = bytes[at] - Byte.Zero;
  if (value < 0 || value > 9) return Number.NaN;
  let byte = bytes[++at];
  if (value !== 0)
    for (; byte >= Byte.Zero && byte <= Byte.Nine; byte = bytes[++at]) value = value * 10 + (byte - Byte.Zero);
  let places = 0;
  if (byte === Byte.Point) {
    const point = at;
    for (byte = bytes[++at]; byte >= Byte.Zero && byte <= Byte.Nine; byte = bytes[++at])
      value = value * 10 + (byte - Byte.Zero);
    places = at - point - 1;
    if (places === 0) return Number.NaN;
  }
  if (value > Number.MAX_SAFE_INTEGER || places > 22 || (byte | Byte.CaseBit) === Byte.LowerE) {
    return readAnyNumber(cursor, start);
  }
  cursor.end = at;
  if (places > 0) value /= POWERS_OF_TEN[places];
  return negative ? -value : value;
}

/** Gives a number that is written without fraction or exponent, exactly, and sets `cursor.end`. */
export function readBigInt(cursor: Cursor, start: number): bigint | undefined {
  const { bytes } = cursor;
  const end = skipInteger(bytes, start);
  if (end < 0 || end - start > MAX_BIGINT_DIGITS) return undefined;
  if (bytes[end] === Byte.Point || (bytes[end] | Byte.CaseBit) === Byte.LowerE) return undefined;
  cursor.end = end;
  return BigInt(asciiText(bytes, start, end));
}
