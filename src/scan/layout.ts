// The scanner's memory, stated once for TypeScript and AssemblyScript. Records are runs of 32-bit words, and their
// members are numbered in words. Pointers are addresses in bytes.

/** The fixed part of the memory. The input follows it, then the tape, and then the shapes. */
export const enum Address {
  /** The bracket that closes each open container, by the levels that are left. */
  Closers = 0x1000,
  /** The `PathStep`s for `findValue`. */
  Path = 0x1400,
  /** For each repeated string, a byte that JavaScript sets once it has made that string. */
  RepeatIsMade = 0x2000,
  RepeatBatches = 0x3000,
  RepeatTexts = 0x7000,
  /** Two tables of 256 vectors, for UTF-8. */
  Gathers = 0x27000,
  Splats = 0x28000,
  Input = 0x29000,
}

export const enum Limit {
  /** Zero bytes after the input. No token holds a zero, so every routine stops there without a bounds check. */
  Padding = 64,
  /** Deeper items are left to the interpreter, which keeps the recursion of the scanner and of generated code shallow. */
  Depth = 512,
  Repeats = 4096,
  /** The longest key, with its quotes and colon, that can be guessed, and the longest string that can be a repeat. */
  ShortText = 32,
  /** How often a byte may be passed over in search of the tags of the objects around it. */
  LateTags = 16,
}

/** What a slot holds. The bits from `NumberShift` on give the number of a known word or of a repeat. */
export const enum Kind {
  Missing = 0,
  Null = 1,
  False = 2,
  True = 3,
  /** `Start` points to the `Body`. `Length` counts an array's elements, or an object's members that are not fields. */
  Object = 4,
  Array = 5,
  /** In a list of members, one that is a field. `Start` is the field's number. */
  Field = 6,
  /** `Start` is the value. */
  Integer = 8,
  /** The last two words are the value, whose size is under 2^53. */
  Double = 9,
  /** A number that was not converted. `Start` and `Length` give its text. */
  Spelled = 10,
  /** This kind and all above it are strings. Its bytes are its characters. */
  Ascii = 16,
  /** `Start` points to UTF-16 on the tape. */
  Units = 17,
  /** It has escapes or is not ASCII, and its text was not wanted. `Length` says only that it is not empty. */
  Undecoded = 18,
  /** A long string like `Units`, with one byte for each unit. It has the bits of `Undecoded`, as it is not plain either. */
  Latin1 = 22,
  /** Added to `Ascii` or `Units` for a string that has come before. */
  Repeated = 32,
}

export const enum Slot {
  Kind = 0,
  /** The next element, member or item. */
  Next = 1,
  Start = 2,
  Length = 3,
  Size = 4,
}

export const enum Tag {
  NumberShift = 8,
}

/** Heads what is known of a container. The slots of an object's fields, or an array's first element, follow it. */
export const enum Body {
  Start = 0,
  End = 1,
  /** Not 0 if everything in it is on the tape. */
  IsWhole = 2,
  /** The first of an object's listed members: a `Field`, or the slot of a key with that of its value after it. */
  Members = 3,
  Size = 4,
}

/** An item begins with the slot of its value. Lines are counted from the start of the batch. */
export const enum Item {
  Start = 4,
  End = 5,
  StartLine = 6,
  EndLine = 7,
  /** The slot of the key, for a member of a record. */
  Key = 8,
  Size = 12,
}

/** What stands between the items of a batch. */
export const enum Separator {
  LineEnd = 0,
  Comma = 1,
  CommaAndKey = 2,
  Space = 3,
  RecordMark = 4,
}

/** What is wanted of the values at one place, beyond their kinds. */
export const enum Want {
  /** Decode strings. */
  Text = 1,
  /** Number the strings that repeat. */
  Repeats = 2,
  /** Convert numbers. */
  Number = 4,
  /** Convert no number after all, since its digits matter. The scanner never sees this one. */
  Spelling = 8,
  /** Go into objects. */
  Fields = 16,
  /** Note all that is in containers. A scanner for large items ignores this, to spare its tape. */
  Whole = 32,
}

export const enum ShapeRecord {
  Wants = 0,
  FieldCount = 1,
  /** The `Table` of the fields. */
  Fields = 2,
  /** The field that came first last time. */
  Guess = 3,
  /** These point to shapes, or are 0. With `Extra`, members are listed in order. */
  Element = 4,
  Extra = 5,
  ExtraKey = 6,
  /** The `Table` of the strings that get a number, or 0. */
  Words = 7,
  /** How well looking for repeats has paid here. */
  Credit = 8,
  /** For how many strings the place last stopped looking, or 0 if looking has paid since. */
  Rest = 9,
  /**
   * The `Table` of a large choice's tags, or 0. `Fields` then has only the tag's key. An object's `Length` is the number
   * of its tag, or 0, and one slot follows its body: the object as that entry's shape has it, or `Missing`.
   */
  Options = 10,
  Size = 12,
}

/** A hash table of strings. */
export const enum Table {
  Mask = 0,
  Buckets = 1,
}

export const enum Entry {
  /** A field's `"key":` as it is mostly written, and its length, which is over `ShortText` if it does not fit. */
  Spelling = 0,
  SpellingLength = 8,
  /** The field that followed this one last time. */
  Guess = 9,
  Shape = 10,
  Number = 11,
  NextInBucket = 12,
  Length = 13,
  Units = 14,
}

/** One step to a value. The next follows at the first whole word after its key. */
export const enum PathStep {
  /** Each is -1 if the step cannot be of that kind. */
  Index = 0,
  KeyLength = 1,
  /** In UTF-8, with its closing quote. */
  Key = 2,
}

/** What `findValue` gives in place of an address. */
export const enum Found {
  Doubt = 0,
  Nothing = 1,
}

/** What a call has to say beside its result. */
export const enum Report {
  /** Where this record is, in words. */
  At = 0x380,
  TapeIsFull = 0,
  /** The start of the last item that was tried, where passing over stopped, or the end of a value that was found. */
  StoppedAt = 1,
  /** How many levels were left there, and at the deepest place. */
  LevelsLeft = 2,
  FewestLevelsLeft = 3,
  LineEnds = 4,
  /** Not 0 if the batch has a number that may be 2^53 or more. */
  HasLargeNumber = 5,
}
