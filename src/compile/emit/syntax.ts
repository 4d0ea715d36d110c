// Pieces of the reader that deal with JSON's syntax. In them `at` is the position in `bytes`, which `view` covers too.
import { Byte } from '../bytes/ascii.js';
import { allOf, type Code, js } from './code.js';
import { giveBackIf } from './shared.js';

const encoder = new TextEncoder();

export const byteOf = (character: string): number => character.charCodeAt(0);
export const isAt = (character: string): Code => js`bytes[at] === ${byteOf(character)}`;
export const expect = (character: string): Code => giveBackIf(js`bytes[at] !== ${byteOf(character)}`);

export const SKIP_SPACE = js`if (bytes[at] <= ${Byte.Space}) at = skipSpace(cursor, at);`;
/** Over one byte, and the white space after it. */
export const STEP = js`if (bytes[++at] <= ${Byte.Space}) at = skipSpace(cursor, at);`;
export const ADVANCE = js`at = cursor.end;`;

/** Moves `at` by a routine that gives a position. */
export const skipBy = (call: Code): Code => js`at = ${call};\n${giveBackIf(js`at < 0`)}`;

/** Compares the bytes at `at` with those of `text`, four at a time. The last word overlaps the one before it. */
export function spelled(text: string): { test: Code; length: number } {
  const bytes = encoder.encode(text);
  const view = new DataView(bytes.buffer);
  const position = (offset: number): Code => (offset === 0 ? js`at` : js`at + ${offset}`);
  const tests: Code[] = [];
  if (bytes.length < 4) bytes.forEach((byte, offset) => void tests.push(js`bytes[${position(offset)}] === ${byte}`));
  else {
    for (let next = 0; next < bytes.length; next += 4) {
      const offset = Math.min(next, bytes.length - 4);
      tests.push(js`view.getInt32(${position(offset)}, true) === ${view.getInt32(offset, true)}`);
    }
  }
  return { test: allOf(tests), length: bytes.length };
}

// A longer string is cheaper to read and look up than to compare in code.
const MAX_SPELLED_LENGTH = 200;

export const isSpellable = (text: string): boolean => text.length <= MAX_SPELLED_LENGTH;

/**
 * Runs `action` for the one of `strings` that stands at `at`, with its quotes and as `JSON.stringify` writes it. Other
 * spellings match nothing, so the caller must look those up.
 */
export function matchStrings(strings: readonly string[], action: (index: number, length: number) => Code): Code {
  const byFirstByte = new Map<number, Code[]>();
  strings.forEach((string, index) => {
    if (!isSpellable(string)) return;
    const json = JSON.stringify(string);
    const { test, length } = spelled(json);
    const first = encoder.encode(json)[1];
    const branches = byFirstByte.get(first) ?? [];
    branches.push(js`${branches.length > 0 && js`} else `}if (${test}) {\n${action(index, length)}`);
    byFirstByte.set(first, branches);
  });
  const cases = [...byFirstByte].map(([first, branches]) => js`case ${first}: {\n${branches}\n}\nbreak;\n}`);
  return js`switch (bytes[at + 1]) {\n${cases}\n}`;
}

/** Runs `entry` for each element or member, with `at` on its first byte, and ends after the closing bracket. */
export function eachEntry(brackets: '[]' | '{}', entry: Code): Code {
  return js`${giveBackIf(js`bytes[at] !== ${byteOf(brackets[0])} || ++depth > cursor.maxDepth`)}
    ${STEP}
    if (bytes[at] !== ${byteOf(brackets[1])}) {
      for (;;) {
        ${entry}
        ${SKIP_SPACE}
        if (bytes[at] !== ${byteOf(',')}) break;
        ${STEP}
      }
      ${expect(brackets[1])}
    }
    cursor.end = at + 1;`;
}
