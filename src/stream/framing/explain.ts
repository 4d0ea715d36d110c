// Puts into words why bytes are not JSON. The words depend only on the input, never on how it was chunked.
import { isDigit } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { codePointAt } from '../../scan/characters.js';
import { Expect } from '../../scan/syntax.js';
import { lossyText } from '../../scan/text.js';
import type { Window } from '../../scan/window.js';
import { printable } from '../../schema/text.js';

const LONGEST_WORD = 20;

const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, '0');
const isLetter = (byte: number): boolean => (byte | Byte.CaseBit) >= 0x61 && (byte | Byte.CaseBit) <= 0x7a;

function wordEnd(bytes: Uint8Array, at: number): number {
  let end = at;
  while (end < at + LONGEST_WORD && isLetter(bytes[end])) end++;
  return end;
}

/** Whether the word or character at `at` has arrived whole, so that `explain` can name it. */
export function canExplain({ bytes, end, ended }: Window, at: number): boolean {
  if (ended) return true;
  if (bytes[at] >= Byte.FirstNonAscii) return at + 4 <= end || codePointAt(bytes, at) >= 0;
  return wordEnd(bytes, at) < end;
}

export function explainBadByte(byte: number, next: number): string {
  // The stages that decode write a surrogate for what they could not read.
  if (byte === 0xed && (next & 0xe0) === 0xa0)
    return 'The text holds half a surrogate pair, or bytes that mean nothing in its encoding; check the encoding option';
  if (byte + next === 0xff + 0xfe)
    return "A UTF-16 byte-order mark stands in the middle of UTF-8, as PowerShell's >> leaves it";
  return `The byte 0x${hex(byte, 2)} is not valid UTF-8. If the text is in another encoding, name it with the encoding option, such as 'windows-1252'`;
}

export function explainNonFinite(word: string): string {
  return `${word} is not a JSON value. Python writes it unless json.dump is given allow_nan=False; write null instead`;
}

const EXPECTED: Partial<Record<Expect, string>> = {
  [Expect.Value]: 'a value',
  [Expect.FirstElement]: "a value or ']'",
  [Expect.NextElement]: 'a value',
  [Expect.FirstKey]: "a key in double quotes or '}'",
  [Expect.NextKey]: 'a key in double quotes',
  [Expect.Colon]: "':'",
  [Expect.CommaOrBracket]: "',' or ']'",
  [Expect.CommaOrBrace]: "',' or '}'",
  [Expect.Nothing]: 'nothing after the value',
};

const HABITS: [found: RegExp, explanation: string][] = [
  [/^[/#]$/, 'JSON has no comments'],
  [/^`$/, 'A Markdown code fence is not part of JSON'],
  [/^'$/, 'JSON has no single quotes; strings and keys take double quotes'],
  [/^[‘’“”„]$/, 'JSON takes straight double quotes, not typographic ones'],
  [/^(True|False|None)$/, "This looks like Python's repr(); write it with json.dumps"],
  [/^\ufeff$/, 'A byte-order mark may stand only before a document'],
  [/^\p{Zs}$/u, 'JSON allows only the plain space as white space'],
];

function nameOf(found: string): string {
  if (found === '\0') return 'NUL bytes, as a power cut or a crash leaves them';
  return /^[\p{C}\p{Z}]$/u.test(found) ? `U+${hex(found.codePointAt(0) ?? 0, 4)}` : `"${printable(found)}"`;
}

/** Why the byte at `at` cannot stand where `state` says what may. */
export function explain(bytes: Uint8Array, at: number, state: Expect): string {
  const byte = bytes[at];
  const point = byte < Byte.FirstNonAscii ? byte : codePointAt(bytes, at);
  if (point < 0) return explainBadByte(byte, bytes[at + 1]);
  const found = isLetter(byte) ? lossyText(bytes, at, wordEnd(bytes, at)) : String.fromCodePoint(point);
  if (state === Expect.Escape) return 'Invalid escape in a string; a backslash itself is written as \\\\';
  if (state === Expect.Character && byte > 0 && byte < Byte.Space) {
    const name = found === '\t' ? 'tab' : /[\r\n]/.test(found) ? 'line break' : `control character ${nameOf(found)}`;
    return `A string holds a raw ${name}; it must be escaped, or a closing quote is missing`;
  }
  if (state === Expect.AfterZero && isDigit(byte)) return 'A JSON number cannot have a leading zero';
  if ((state === Expect.NextElement && found === ']') || (state === Expect.NextKey && found === '}')) {
    return `JSON allows no trailing comma before '${found}'`;
  }
  const habit = HABITS.find(([pattern]) => pattern.test(found))?.[1];
  const expected = EXPECTED[state];
  const place = state === Expect.Character ? 'a string' : 'a number';
  const plain = expected ? `Expected ${expected}, found ${nameOf(found)}` : `Found ${nameOf(found)} in ${place}`;
  return habit ? `${plain}. ${habit}` : plain;
}

/** Whether the bytes at `at` begin like prose, and not like JSON or one of its usual corruptions. */
export function isProse(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] >= Byte.FirstNonAscii) return /\p{L}/u.test(String.fromCodePoint(Math.max(0, codePointAt(bytes, at))));
  return isLetter(bytes[at]) && !/^(true|false|null|none)$/i.test(lossyText(bytes, at, wordEnd(bytes, at)));
}

export const PREVIEW_BYTES = 60;

export function preview(bytes: Uint8Array, start: number, end: number, most = PREVIEW_BYTES): string {
  const text = lossyText(bytes, start, Math.min(end, start + most));
  return `"${printable(text.replace(/\s+/g, ' ').trim())}${end - start >= most ? '…' : ''}"`;
}
