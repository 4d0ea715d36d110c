// The walker's memory, stated once for TypeScript and AssemblyScript. Fields are given in words.

export const enum Room {
  /** A larger item is walked in JavaScript. */
  Input = 0x100000,
  Buckets = 0x4000,
  /** Once so much of the table is in use, it is emptied before the next item. */
  Table = 0x200000,
  /** In pages. It leaves the table room for all that one more item can bring, which is never touched otherwise. */
  Memory = 320,
  /** What lies deeper is passed over. */
  Depth = 512,
}

export const enum Address {
  /** For each hash of a place and a key, the latest `KeyRecord`. */
  Buckets = 0x10000,
  Input = 0x20000,
  Table = 0x120040,
}

/** What a field for a place may hold instead of its address. */
export const enum Link {
  NotAsked = 0,
  /** The value is passed over. */
  Nowhere = 1,
  /** Of `Members`: each key has its own place. */
  ByKey = 2,
}

export const enum PlaceRecord {
  /** The place of an object's values, and that of an array's. */
  Members = 0,
  Elements = 1,
  /** The key that came first the last time. */
  FirstKey = 2,
  Size = 3,
}

export const enum KeyRecord {
  /** The key that came after it the last time. */
  Next = 0,
  /** The one before it in its bucket. */
  Chain = 1,
  Owner = 2,
  /** The place of its value. */
  Value = 3,
  Count = 4,
  Types = 5,
  Length = 6,
  /** As it was written, with its quotes. */
  Text = 7,
}

export const enum TypeBit {
  Null = 1,
  Boolean = 2,
  Number = 4,
  String = 8,
  Array = 16,
  Object = 32,
}
