// What the rest of a string must be for a pattern to match. Reading one character turns a term into another.

export type Term = { readonly id: number } & (
  | { readonly kind: 'always' | 'never' }
  | { readonly kind: 'character'; readonly matches: (code: number) => boolean; readonly next: () => Term }
  | { readonly kind: 'start' | 'end'; readonly next: () => Term }
  | { readonly kind: 'any' | 'all' | 'not'; readonly parts: readonly Term[] }
);

export const NEVER: Term = { id: 0, kind: 'never' };
export const ALWAYS: Term = { id: 1, kind: 'always' };

/** Makes terms so that equal combinations are one object, which is what keeps an automaton finite. */
export class Terms {
  readonly #combinations = new Map<string, Term>();
  /** Of all the characters in the pattern. */
  readonly tests: ((code: number) => boolean)[] = [];
  count = 2;

  character(matches: (code: number) => boolean, next: () => Term): Term {
    return { id: this.count++, kind: 'character', matches, next };
  }

  anchor(kind: 'start' | 'end', next: () => Term): Term {
    return { id: this.count++, kind, next };
  }

  not(term: Term): Term {
    return term === NEVER ? ALWAYS : term === ALWAYS ? NEVER : this.#combination('not', [term]);
  }

  join(kind: 'any' | 'all', terms: readonly Term[]): Term {
    const [neutral, decisive] = kind === 'any' ? [NEVER, ALWAYS] : [ALWAYS, NEVER];
    const parts = new Set(terms.flatMap((term) => (term.kind === kind ? term.parts : term === neutral ? [] : term)));
    if (parts.has(decisive)) return decisive;
    const sorted = [...parts].sort((a, b) => a.id - b.id);
    return sorted.length > 1 ? this.#combination(kind, sorted) : (sorted[0] ?? neutral);
  }

  /** What is left of `term` after the character `code`. Without one, ALWAYS if the string may end here. */
  after(term: Term, code: number | undefined, isStart: boolean): Term {
    const after = (part: Term): Term => this.after(part, code, isStart);
    switch (term.kind) {
      case 'character':
        return code !== undefined && term.matches(code) ? term.next() : NEVER;
      case 'start':
      case 'end':
        return (term.kind === 'start' ? isStart : code === undefined) ? after(term.next()) : NEVER;
      case 'not':
        return this.not(after(term.parts[0]));
      case 'any':
      case 'all':
        return this.join(term.kind, term.parts.map(after));
      default:
        return term;
    }
  }

  #combination(kind: 'any' | 'all' | 'not', parts: readonly Term[]): Term {
    const name = kind + parts.map(({ id }) => id);
    const term = this.#combinations.get(name) ?? { id: this.count++, kind, parts };
    this.#combinations.set(name, term);
    return term;
  }
}
