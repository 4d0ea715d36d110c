// The key counter's memory and answers, stated once for TypeScript and AssemblyScript.

export const enum Room {
  /** So much of a key goes into its digest. */
  Key = 1024,
  /** The same when every byte is written as an escape, with its quotes. */
  WrittenKey = 6400,
  Input = 0x10000,
  /** Spaces after the input, which fill its last block. */
  Padding = 64,
  /** The longest number. Any that a loader takes, and that is not padded with zeros, is shorter. */
  Number = 17_000,
  /** Objects that lie deeper are only counted. It leaves room for the deepest item, and for what is around that. */
  Depth = 16_384,
}

export const enum Address {
  /** A key without its escapes. */
  Decoded = 0x400,
  /** The start of the last string of an earlier input, which may yet turn out to be a key. */
  Carried = 0x1000,
  /** The byte before the input stands before it. */
  Input = 0x3000,
  /** The digests of the open objects' keys, and then their table. */
  Keys = 0x16000,
}

/** Why the counter has stopped. */
export const enum Stop {
  End = 0,
  /** At the colon after a key that brings its object no new digest. */
  Repeat = 1,
  /** At a line end inside a string, after which nothing that was counted on that line can be trusted. */
  OpenString = 2,
  /** At a byte outside strings with which a byte-order mark would begin. */
  Mark = 3,
  /** At a lone CR, at the wrong one of LF and CRLF, or at the end of a line that may be empty. */
  LineEnd = 4,
  /** There is no memory for more keys. */
  Full = 5,
  /** At the letter of `\u0000`, or of half a surrogate pair. */
  Escape = 6,
  /** At the last byte of a number that may be too large or too long. */
  Number = 7,
  /** At the brace that goes beyond `Room.Depth`. */
  Deep = 8,
}

/** What no value goes beyond, so that a broken one never spoils the count of the next. */
export const enum Boundary {
  RecordMark = 0,
  Line = 1,
  /** The same, and odd line ends are wanted. */
  NdjsonLine = 2,
}
