// The strings and numbers that are JSON, and that a loader refuses all the same.
import { HEX_VALUES, isDigit } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { byteText } from '../../scan/text.js';
import { type Fault, HALF_PAIR, HUGE_NUMBER, LONG_NUMBER, NULL_CHARACTER } from './faults.js';
import { Room } from './layout.js';

/** Of PostgreSQL's `numeric`, once the exponent has moved the point. */
const MOST_DECIMALS = 16_383;
const LARGEST_EXPONENT = 308;

export const UNICODE_ESCAPE_BYTES = 6;

export const isInNumber = (byte: number): boolean =>
  isDigit(byte) ||
  byte === Byte.Point ||
  byte === Byte.Minus ||
  byte === Byte.Plus ||
  (byte | Byte.CaseBit) === Byte.LowerE;

/** The code unit of the `\uXXXX` at `at`, or a negative number if none stands there. */
function unitAt(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== Byte.Backslash || bytes[at + 1] !== Byte.LowerU) return -1;
  let unit = 0;
  for (let digit = at + 2; digit < at + UNICODE_ESCAPE_BYTES; digit++)
    unit = (unit << 4) | (HEX_VALUES[bytes[digit]] ?? -1);
  return unit;
}

export const isPairAt = (bytes: Uint8Array, at: number): boolean =>
  unitAt(bytes, at) >> 10 === 0xd800 >> 10 && unitAt(bytes, at + UNICODE_ESCAPE_BYTES) >> 10 === 0xdc00 >> 10;

/** For an escape that is not part of a pair. */
export function faultOfEscape(bytes: Uint8Array, at: number): Fault | undefined {
  const unit = unitAt(bytes, at);
  return unit === 0 ? NULL_CHARACTER : unit >= 0xd800 && unit <= 0xdfff ? HALF_PAIR : undefined;
}

/** Where the first escape with a fault begins in a string, if it has one. */
export function firstBadEscape(bytes: Uint8Array, start: number, end: number): number | undefined {
  for (let at = start; at < end; at++) {
    if (bytes[at] !== Byte.Backslash) continue;
    if (isPairAt(bytes, at)) at += UNICODE_ESCAPE_BYTES;
    else if (faultOfEscape(bytes, at)) return at;
    at++;
  }
  return undefined;
}

/** How many escapes with a fault a string was written with. */
export const badEscapesOf = (text: string): number => text.match(/[\0\p{Surrogate}]/gu)?.length ?? 0;

export function faultOfNumber(bytes: Uint8Array, start: number, end: number): Fault | undefined {
  if (end - start > Room.Number) return LONG_NUMBER;
  const text = byteText(bytes, start, end);
  const [, fraction = '', exponent = 0] = /^-?\d+(?:\.(\d+))?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  const decimals = fraction.length - Number(exponent);
  // Loaders look at the exponent first, and so refuse even 0e400.
  if (Math.abs(Number(text)) === Number.POSITIVE_INFINITY || -decimals > LARGEST_EXPONENT) return HUGE_NUMBER;
  return decimals > MOST_DECIMALS ? LONG_NUMBER : undefined;
}
