import type { Drift } from '../outputs/report.js';
import type { Tally } from '../types.js';

const MOST_ROWS = 1000;
const MOST_OPAQUE = 10;
/** In the order of `TypeBit`. */
const TYPES = ['null', 'boolean', 'number', 'string', 'array', 'object'] as const;

interface Row {
  readonly count: number;
  readonly types: number;
  readonly file: string;
  readonly line: number;
}

/** A map that can go back to how it was at its last `mark`. */
class Marked<Key, Value> {
  readonly entries = new Map<Key, Value>();
  readonly #before = new Map<Key, Value | undefined>();

  set(key: Key, value: Value): void {
    if (!this.#before.has(key)) this.#before.set(key, this.entries.get(key));
    this.entries.set(key, value);
  }

  mark(): void {
    this.#before.clear();
  }

  goBack(): void {
    for (const [key, value] of this.#before) {
      if (value === undefined) this.entries.delete(key);
      else this.entries.set(key, value);
    }
  }
}

/** The drift of a run, from the tallies of its parts in order. */
export class Changes {
  readonly #undeclared = new Marked<string | null, Row>();
  /** Whether an item had it. */
  readonly #declared = new Marked<string, boolean>();
  readonly #opaque = new Set<string>();
  #hasLeftOut = false;

  beginInput(): void {
    this.#undeclared.mark();
    this.#declared.mark();
  }

  /** For an input that the merging ends at some item. The tallies go beyond that, by however much was read ahead. */
  leaveOutInput(): void {
    this.#hasLeftOut = true;
    this.#undeclared.goBack();
    this.#declared.goBack();
  }

  /** `lineEnds` precede the tally's part. */
  add({ strays, declared, opaque }: Tally, file: string, lineEnds: number): void {
    const rows = this.#undeclared.entries;
    for (const { path: own, count, types, line } of strays) {
      const path = rows.size < MOST_ROWS || rows.has(own) ? own : null;
      const row = rows.get(path) ?? { count: 0, types: 0, file, line: lineEnds + line };
      this.#undeclared.set(path, {
        count: row.count + count,
        types: row.types | types,
        file: row.file,
        line: row.line,
      });
    }
    for (const [path, isSeen] of declared) if (!this.#declared.entries.get(path)) this.#declared.set(path, isSeen);
    for (const path of opaque) if (this.#opaque.size <= MOST_OPAQUE) this.#opaque.add(path);
  }

  /** Of what has not been looked through. */
  get warnings(): string[] {
    const leftOut = this.#hasLeftOut ? ['The drift leaves out each input that was stopped for its invalid items'] : [];
    if (this.#opaque.size === 0) return leftOut;
    const paths = [...this.#opaque].map((path, nth) => (nth === MOST_OPAQUE ? 'and more' : path || 'the root'));
    return [
      ...leftOut,
      `The schema cannot be looked into at ${paths.join(', ')}, so drift there goes unseen. It must be JSON Schema, Zod, Valibot or v, with no function that gets the value first`,
    ];
  }

  list(): Drift[] {
    const undeclared = [...this.#undeclared.entries].map(([path, { count, types, file, line }]): Drift => {
      return { path, change: 'undeclared', count, types: TYPES.filter((_, bit) => types & (1 << bit)), file, line };
    });
    const unseen = [...this.#declared.entries].flatMap(([path, isSeen]) => (isSeen ? [] : path)).sort();
    const absent = unseen.slice(0, MOST_ROWS + 1).map((path, nth): Drift => {
      return { path: nth < MOST_ROWS ? path : null, change: 'absent', count: 0, types: [], file: null, line: null };
    });
    return [...undeclared.sort((a, b) => b.count - a.count), ...absent];
  }
}
