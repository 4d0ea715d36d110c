// A `const enum` compiles to plain numbers. V8 would load an imported constant from memory at every use.
export const enum Byte {
  Tab = 0x09,
  LineFeed = 0x0a,
  CarriageReturn = 0x0d,
  RecordSeparator = 0x1e,
  Space = 0x20,
  Quote = 0x22,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  LowerE = 0x65,
  LowerF = 0x66,
  LowerN = 0x6e,
  LowerT = 0x74,
  LowerU = 0x75,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  /** Set in a letter, this bit makes it lower case. */
  // biome-ignore lint/suspicious/noDuplicateEnumValues: a mask that happens to equal the space
  CaseBit = 0x20,
  FirstNonAscii = 0x80,

  // Four letters as one little-endian word. `ALSE` follows the `f` of false.
  NullWord = 0x6c6c756e,
  TrueWord = 0x65757274,
  AlseWord = 0x65736c61,
}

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
