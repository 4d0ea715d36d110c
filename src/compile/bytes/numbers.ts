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

// Multiplying by this and subtracting splits a double into two halves whose products are exact (Veltkamp).
const SPLITTER = 2 ** 27 + 1;

/** `a * b` minus `product`, its rounded value, exactly (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

const MOST_EXACT_DIGITS = 15;
const MOST_LOW_DIGITS = 5;

/**
 * The digits from `start` to `end`, a point among them passed over, divided by `scale`: the 16 or 17 digits of a double
 * as programs print it. It works in pairs of doubles, good to about 100 bits, and gives NaN if even that cannot tell
 * which way the result rounds.
 */
function divideLong(bytes: Uint8Array, start: number, end: number, scale: number): number {
  let high = 0;
  let low = 0;
  let digits = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - Byte.Zero;
    if (digit < 0 || (digit === 0 && digits === 0)) continue;
    if (digits++ < MOST_EXACT_DIGITS) high = high * 10 + digit;
    else low = low * 10 + digit;
  }
  if (digits > MOST_EXACT_DIGITS + MOST_LOW_DIGITS) return Number.NaN;
  const shift = POWERS_OF_TEN[digits - MOST_EXACT_DIGITS];
  const head = high * shift;
  const tail = productError(high, shift, head) + low;
  const quotient = head / scale;
  const back = quotient * scale;
  const correction = (head - back - productError(quotient, scale, back) + tail) / scale;
  const doubt = quotient * 2 ** -80;
  const result = quotient + (correction + doubt);
  return result === quotient + (correction - doubt) ? result : Number.NaN;
}

function readAnyNumber(cursor: Cursor, start: number): number {
  const end = skipNumber(cursor.bytes, start);
  if (end < 0) return Number.NaN;
  cursor.end = end;
  return Number(asciiText(cursor.bytes, start, end));
}

function readLongNumber(cursor: Cursor, start: number, end: number, places: number): number {
  const negative = cursor.bytes[start] === Byte.Minus;
  const value = divideLong(cursor.bytes, start, end, POWERS_OF_TEN[places]);
  if (Number.isNaN(value)) return readAnyNumber(cursor, start);
  cursor.end = end;
  return negative ? -value : value;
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
  if (places > 22 || (byte | Byte.CaseBit) === Byte.LowerE) return readAnyNumber(cursor, start);
  if (value > Number.MAX_SAFE_INTEGER) return readLongNumber(cursor, start, at, places);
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
