import { MAX_DEPTH, TooDeep } from '../../schema/interpret/depth.js';
import type { Members } from '../../schema/values.js';

// V8 hashes a longer string by its length alone.
const LONGEST_HASHED = 16_000;
const SHORT = 100;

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
    const known = this.#ofContainers.get(value);
    if (known !== undefined) return known;
    const outline = this.#outlineOf(value, depth + 1);
    const identity = this.#ofOutline(outline);
    // A short and flat one is cheaper to go through again than to keep.
    if (outline.length > SHORT || Object.values(value).some((part) => typeof part === 'object'))
      this.#ofContainers.set(value, identity);
    return identity;
  }

  /** With each part as its number, but for numbers and short strings, which would only fill the tables. */
  #outlineOf(value: object, depth: number): string {
    const name = (part: unknown): string => {
      if (typeof part === 'number') return `${part},`;
      return typeof part === 'string' && part.length <= SHORT ? `"${part.length}:${part}` : `#${this.of(part, depth)},`;
    };
    if (Array.isArray(value)) return `[${value.map(name).join('')}`;
    return `{${Object.keys(value)
      .sort()
      .map((key) => name(key) + name((value as Members)[key]))
      .join('')}`;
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
