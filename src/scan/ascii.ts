import { Byte } from './byte.js';

export function isDigit(byte: number): boolean {
  return byte >= Byte.Zero && byte <= Byte.Nine;
}

export function isSpace(byte: number): boolean {
  return byte === Byte.Space || byte === Byte.LineFeed || byte === Byte.CarriageReturn || byte === Byte.Tab;
}

/** The value of each hexadecimal digit; -1 for other bytes. A table, because a branch on random digits is mispredicted. */
export const HEX_VALUES = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

/** What each one-letter escape stands for; 0 where there is none. */
export const ESCAPES = new Uint8Array(256);
for (const letter of '"\\/bfnrt') ESCAPES[letter.charCodeAt(0)] = JSON.parse(`"\\${letter}"`).charCodeAt(0);

export const isLineEnd = (byte: number): boolean => byte === Byte.LineFeed || byte === Byte.CarriageReturn;

// Brackets and braces differ in one bit.
export const opens = (byte: number): boolean => (byte | Byte.CaseBit) === Byte.OpenBrace;
export const closes = (byte: number): boolean => (byte | Byte.CaseBit) === Byte.CloseBrace;
