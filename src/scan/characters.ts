// The bytes inside a string.

const FAILED = -1;

/**
 * Sets the top bit of the first of four bytes that is not plain: a quote, a backslash, a control or a non-ASCII byte.
 *
 * Subtracting from a byte sets its top bit if the byte was smaller. `^ 0x02` turns the quote 0x22 into 0x20 and leaves
 * controls below that, so `- 0x21` flags them all; `^ 0x5c` turns a backslash into 0, which `- 1` flags. A non-ASCII
 * byte keeps its top bit in at least one of the two. For `ab"c`, the word 0x63226261 gives 0x00800000: byte 2. A borrow
 * only travels to later bytes, so the first flag is always right.
 */
function flagsOf(word: number): number {
  return (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & 0x80808080;
}

const firstFlagged = (flags: number): number => (31 - Math.clz32(flags & -flags)) >> 3;

/** The position of the first byte that is not plain, looking at four bytes at a time. */
export function plainEnd(view: DataView, start: number): number {
  for (let at = start; ; at += 4) {
    const flags = flagsOf(view.getInt32(at, true));
    if (flags !== 0) return at + firstFlagged(flags);
  }
}

/** The code point of the UTF-8 sequence at `at`, or -1 for a stray, overlong, surrogate or too large one. */
export function codePointAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  // A continuation byte is 10xxxxxx, so flipping its top bit leaves a value under 0x40.
  const second = bytes[at + 1] ^ 0x80;
  if (lead < 0xe0) return lead >= 0xc2 && second < 0x40 ? ((lead & 0x1f) << 6) | second : FAILED;
  const third = bytes[at + 2] ^ 0x80;
  if (lead < 0xf0) {
    const point = ((lead & 0x0f) << 12) | (second << 6) | third;
    return (second | third) < 0x40 && point >= 0x800 && (point & 0xf800) !== 0xd800 ? point : FAILED;
  }
  const fourth = bytes[at + 3] ^ 0x80;
  const point = ((lead & 0x0f) << 18) | (second << 12) | (third << 6) | fourth;
  return (second | third | fourth) < 0x40 && point >= 0x10000 && point <= 0x10ffff ? point : FAILED;
}

export function utf8Length(point: number): number {
  return point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

export const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

export const hasMarkAt = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === BYTE_ORDER_MARK[0] && bytes[at + 1] === BYTE_ORDER_MARK[1] && bytes[at + 2] === BYTE_ORDER_MARK[2];

export const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;
