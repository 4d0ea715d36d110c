import { MAX_DEPTH, TooDeep } from '../../schema/interpret/depth.js';
import type { Members } from '../../schema/values.js';

// V8 hashes a longer string by its length alone.
const LONGEST_HASHED = 16_000;

/** Gives equal JSON values the same number. A container is gone through once, however many arrays around it ask. */
export class Identities {
  readonly #ofScalars = new Map<unknown, number>();
  readonly #ofOutlines = new Map<string, number>();
  readonly #ofContainers = new Map<object, number>();
  #count = 0;

  of(value: unknown, depth: number): number {
    if (typeof value === 'string' && value.length > LONGEST_HASHED) return this.#ofOutline(`"${value}`);
    if (typeof value !== 'object' || value === null) return this.#numbered(this.#ofScalars, value);
    if (depth > MAX_DEPTH) throw new TooDeep();
    let identity = this.#ofContainers.get(value);
    if (identity === undefined) {
      const parts = Array.isArray(value)
        ? value
        : Object.keys(value)
            .sort()
            .flatMap((key) => [key, (value as Members)[key]]);
      identity = this.#ofOutline((parts === value ? '[' : '{') + parts.map((part) => this.of(part, depth + 1)).join());
      this.#ofContainers.set(value, identity);
    }
    return identity;
  }

  #ofOutline(outline: string): number {
    if (outline.length <= LONGEST_HASHED) return this.#numbered(this.#ofOutlines, outline);
    let shorter = '+';
    for (let at = 0; at < outline.length; at += LONGEST_HASHED) {
      shorter += `${this.#numbered(this.#ofScalars, outline.slice(at, at + LONGEST_HASHED))},`;
    }
    return this.#ofOutline(shorter);
  }

  #numbered<Key>(known: Map<Key, number>, key: Key): number {
    const identity = known.get(key);
    if (identity !== undefined) return identity;
    known.set(key, this.#count);
    return this.#count++;
  }
}

/** For a value of the schema, whose size bounds the work. */
export function equals(expected: unknown, value: unknown): boolean {
  if (typeof expected !== 'object' || expected === null || typeof value !== 'object' || value === null)
    return expected === value;
  const keys = Object.keys(expected);
  const size = Array.isArray(value) ? value.length : Object.keys(value).length;
  return (
    Array.isArray(expected) === Array.isArray(value) &&
    keys.length === size &&
    keys.every((key) => Object.hasOwn(value, key) && equals((expected as Members)[key], (value as Members)[key]))
  );
}
