// Routines for values of any type. `depth` is the number of containers around the value.
import { GIVE_BACK } from '../../schema/acceleration.js';
import { Byte } from './ascii.js';
import { type Cursor, FAILED, skipSpace } from './cursor.js';
import { readNumber, skipNumber } from './numbers.js';
import { EVERY_KEY, skipWithSimd } from './skip.js';
import { plainEnd, readString, skipString } from './strings.js';
import { decodeUtf8 } from './text.js';

/** From the end of a key to the start of its value. */
function skipColon(cursor: Cursor, keyEnd: number): number {
  const { bytes } = cursor;
  const colon = bytes[keyEnd] <= Byte.Space ? skipSpace(cursor, keyEnd) : keyEnd;
  if (bytes[colon] !== Byte.Colon) return FAILED;
  return bytes[colon + 1] <= Byte.Space ? skipSpace(cursor, colon + 1) : colon + 1;
}

function skipContainer(cursor: Cursor, start: number, depth: number): number {
  if (depth >= cursor.maxDepth) return FAILED;
  const { bytes } = cursor;
  const close = bytes[start] === Byte.OpenBrace ? Byte.CloseBrace : Byte.CloseBracket;
  let at = start + 1;
  if (bytes[at] <= Byte.Space) at = skipSpace(cursor, at);
  if (bytes[at] === close) return at + 1;
  for (;;) {
    if (close === Byte.CloseBrace) {
      if (bytes[at] !== Byte.Quote) return FAILED;
      at = skipString(cursor, at + 1);
      if (at >= 0) at = skipColon(cursor, at);
      if (at < 0) return FAILED;
    }
    at = skipValue(cursor, at, depth + 1);
    if (at < 0) return FAILED;
    if (bytes[at] <= Byte.Space) at = skipSpace(cursor, at);
    if (bytes[at] !== Byte.Comma) return bytes[at] === close ? at + 1 : FAILED;
    if (bytes[++at] <= Byte.Space) at = skipSpace(cursor, at);
  }
}

/** Checks a value as JSON and as UTF-8, builds nothing, and gives the position after it. */
export function skipValue(cursor: Cursor, at: number, depth: number): number {
  switch (cursor.bytes[at]) {
    case Byte.Quote:
      return skipString(cursor, at + 1);
    case Byte.OpenBrace:
    case Byte.OpenBracket:
      return skipContainer(cursor, at, depth);
    case Byte.LowerN:
      return cursor.view.getInt32(at, true) === Byte.NullWord ? at + 4 : FAILED;
    case Byte.LowerT:
      return cursor.view.getInt32(at, true) === Byte.TrueWord ? at + 4 : FAILED;
    case Byte.LowerF:
      return cursor.view.getInt32(at + 1, true) === Byte.AlseWord ? at + 5 : FAILED;
    default:
      return skipNumber(cursor.bytes, at);
  }
}

/** Like `skipValue`, and faster. It may also pass over the members that follow, as far as a key that may be `wanted`. */
export function skipMembers(cursor: Cursor, at: number, depth: number, wanted: number): number {
  const end = skipWithSimd(cursor, at, depth, wanted);
  return end < 0 ? skipValue(cursor, at, depth) : end;
}

/** Gives what `JSON.parse` would and sets `cursor.end`, or gives GIVE_BACK. */
export function readValue(cursor: Cursor, at: number, depth: number): unknown {
  const first = cursor.bytes[at];
  if (first === Byte.Quote) return readString(cursor, at + 1) ?? GIVE_BACK;
  if (first < Byte.OpenBracket) {
    const number = readNumber(cursor, at);
    return Number.isNaN(number) ? GIVE_BACK : number;
  }
  const end = skipMembers(cursor, at, depth, EVERY_KEY);
  if (end < 0) return GIVE_BACK;
  cursor.end = end;
  if (first === Byte.OpenBrace || first === Byte.OpenBracket) return JSON.parse(decodeUtf8(cursor.bytes, at, end));
  return first === Byte.LowerN ? null : first === Byte.LowerT;
}

/** Whether the string at `start` is `key`. Sets `cursor.end`, to FAILED if there is no string. */
function isKey(cursor: Cursor, start: number, key: string): boolean {
  const { bytes } = cursor;
  const end = plainEnd(cursor.view, start);
  if (bytes[end] !== Byte.Quote) {
    cursor.end = FAILED;
    return readString(cursor, start) === key;
  }
  cursor.end = end + 1;
  if (end - start !== key.length) return false;
  for (let index = 0; index < key.length; index++) if (bytes[start + index] !== key.charCodeAt(index)) return false;
  return true;
}

// Nested tagged objects with their tags last would have their innermost bytes searched once for each level.
const MAX_SEARCHES_PER_BYTE = 8;

/** The position of the first value under `key` in the object at `start`, or FAILED. */
export function findMember(cursor: Cursor, start: number, depth: number, key: string): number {
  const { bytes } = cursor;
  let at = start;
  do {
    if (bytes[++at] <= Byte.Space) at = skipSpace(cursor, at);
    if (bytes[at] !== Byte.Quote) return FAILED;
    const found = isKey(cursor, at + 1, key);
    at = cursor.end < 0 ? FAILED : skipColon(cursor, cursor.end);
    if (at < 0) return FAILED;
    if (found) {
      cursor.searched += at - start;
      return cursor.searched > MAX_SEARCHES_PER_BYTE * (at - cursor.itemStart) + 4096 ? FAILED : at;
    }
    at = skipValue(cursor, at, depth + 1);
    if (at < 0) return FAILED;
    if (bytes[at] <= Byte.Space) at = skipSpace(cursor, at);
  } while (bytes[at] === Byte.Comma);
  return FAILED;
}
