/** Lets the constructor of a subclass put its private fields on any object. */
class Carrier {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is the only way to give another object a private field.
    return target;
  }
}

/**
 * Remembers what `make` gives for each object, on the object itself and unseen. V8 keeps the values of a `WeakMap` through
 * its minor collections, and with them a schema that was made for one request and all that was derived from it.
 */
export function memo<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const ofSealed = new WeakMap<Key, Value>();
  class Stamp extends Carrier {
    readonly #value: Value;

    constructor(key: Key, value: Value) {
      super(key);
      this.#value = value;
    }

    static of(key: Key): Value {
      if (#value in key) return key.#value;
      if (ofSealed.has(key)) return ofSealed.get(key) as Value;
      const value = make(key);
      // Making it may have led back here.
      if (#value in key) return value;
      if (Object.isExtensible(key)) new Stamp(key, value);
      else ofSealed.set(key, value);
      return value;
    }
  }
  return Stamp.of;
}
