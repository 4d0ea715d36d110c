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
  /** A hash table of the `Guess`es, and those themselves. */
  GuessIndex = 0x29000,
  Guesses = 0x31000,
  Input = 0x71000,
}

export const enum Limit {
  /** Zero bytes after the input. No token holds a zero, so every routine stops there without a bounds check. */
  Padding = 64,
  /** Deeper items are left to the interpreter, which keeps the recursion of the scanner and of generated code shallow. */
  Depth = 512,
  Repeats = 4096,
  /** The newest takes the place of the oldest. */
  Guesses = 1 << 12,
  /** The longest key, with all that stands around it, that can be guessed, and the longest string that can be a repeat. */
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

/** How a shape, a rule and a guess all begin. Each stands for the objects at one place. */
export const enum Owner {
  /** The `Guess` that came first in the last of them. */
  FirstGuess = 0,
  /** Grows with each wrong guess, and shrinks with each member. */
  Debt = 1,
  /** The `Table` of the fields, or 0. */
  Fields = 2,
  /** The `Table` of the options by their tags, or 0. `Fields` then has only the tag's key. */
  Options = 3,
}

/** The bytes from the end of one value to the start of the next, such as `,"id":`, or to the end of the object. */
export const enum Guess {
  /** Its `Owner`, plus what `tagOf` adds. The rest of the record holds only there. */
  Tag = 2,
  /** Over `ShortText` if the bytes do not fit. */
  Length = 3,
  LineEnds = 4,
  /** The key's `Entry`, or a `Member`. */
  Field = 5,
  /** The guess that followed it last time. */
  Next = 6,
  /** How far into the bytes the key begins. Under `Task.Copy`, a hash of the key. */
  Key = 7,
  Bytes = 8,
  Size = 16,
}

export const enum Member {
  Other = 0,
  None = 1,
}

/**
 * With `Options`, an object's `Length` is the number of its tag, or 0, and one slot follows its body: the object as that
 * entry's shape has it, or `Missing`.
 */
export const enum ShapeRecord {
  Wants = 4,
  FieldCount = 5,
  /** These point to shapes, or are 0. With `Extra`, members are listed in order. */
  Element = 6,
  Extra = 7,
  ExtraKey = 8,
  /** The `Table` of the strings that get a number, or 0. */
  Words = 9,
  /** How well looking for repeats has paid here. */
  Credit = 10,
  /** For how many strings the place last stopped looking, or 0 if looking has paid since. */
  Rest = 11,
  Size = 12,
}

/** What `scanItems` does with each item. */
export const enum Task {
  /** Notes what a shape asks for. */
  Note = 0,
  /** Notes nothing, and passes it only if a rule does. */
  Check = 1,
  /** The same, and only if `JSON.stringify` would write it just so. */
  Copy = 2,
}

/** What a rule may pass. The literals have the bits of their kinds. */
export const enum Passes {
  Null = 2,
  False = 4,
  True = 8,
  Object = 16,
  Array = 32,
  AnyString = 64,
  /** Those within the lengths, among the words and of the pattern. */
  SomeStrings = 128,
  AnyNumber = 256,
  /** Those within the bounds. */
  SomeNumbers = 512,
  SomeIntegers = 1024,
  /** All of JSON, so it is only passed over. */
  Anything = 2048,
}

export const enum RuleRecord {
  Passes = 4,
  /** The rule for the members that are no fields. */
  Extra = 5,
  /** The `Entry.Bit`s that an object must have, in two words. */
  Required = 6,
  /** Two doubles, which are within the bounds themselves. */
  Least = 8,
  Most = 10,
  Shortest = 12,
  Longest = 13,
  /** In UTF-16 units, for a string that is not plain. */
  ShortestInUnits = 14,
  /** A `Table`, or 0. */
  Words = 15,
  /** A list of the first rows of automata, which ends in 0. Or 0. */
  Patterns = 16,
  /** The first and the last in a list of rules. The last is also for all further elements. */
  FirstElement = 17,
  LastElement = 18,
  FewestElements = 19,
  MostElements = 20,
  Size = 24,
}

/** A state of a pattern's automaton is the index of its row of 16-bit words, which has the next state for each ASCII code. */
export const enum State {
  NotYetKnown = 0,
  Refused = 128,
  Matched = 256,
  Start = 384,
}

export const enum Row {
  Size = 128,
  /** In this column, which no plain string reads, 1 says that the string may end here. */
  MayEnd = 0,
}

/** A hash table of strings. */
export const enum Table {
  Mask = 0,
  Buckets = 1,
}

export const enum Entry {
  /** A shape or a rule. */
  Shape = 0,
  Number = 1,
  NextInBucket = 2,
  Length = 3,
  /** For a rule's field, each in two words: the bit that stands for it, and those of the fields that may not precede it. */
  Bit = 4,
  NotAfter = 6,
  Units = 8,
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
  /** Not 0 if it was a rule that stopped at the last item, which may well be JSON. */
  WasRefused = 6,
  /** How many members the batch has had whose keys were not guessed. */
  Misses = 7,
}
