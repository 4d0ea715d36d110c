// Reads the part of regular expressions that formats use. What a class or an escape matches, the engine itself is asked.
import { once } from '../../schema/values.js';
import { ALWAYS, type Term, type Terms } from './terms.js';

/** A part of a pattern: its term, given what must follow it. */
interface Piece {
  readonly before: (next: () => Term) => Term;
  readonly mayBeEmpty: boolean;
}

const CHARACTER =
  /\[(?:\\.|[^\\\]])*\]|\\(?:[dDsSwWfnrtv]|x[\da-fA-F]{2}|u00[\da-fA-F]{2}|[!-/:-@[-`{-~])|(?![$()*+?[\\\]^{|}])[ -~]/y;
const OPENING = /\((?:\?[:=!]|\?<\w+>|(?!\?))/y;
const QUANTIFIER = /(?:[*+?]|\{(\d+)(,?)(\d*)\})\??/y;
const EMPTY: Piece = { before: (next) => next(), mayBeEmpty: true };

class Unsupported extends Error {}

class PatternReader {
  #at = 0;
  readonly #tests = new Map<string, (code: number) => boolean>();

  constructor(
    readonly pattern: RegExp,
    readonly terms: Terms,
  ) {}

  alternatives(): Piece {
    const options = [this.#sequence()];
    while (this.#take(/\|/y)) options.push(this.#sequence());
    return {
      before: (next) =>
        this.terms.join(
          'any',
          options.map((option) => option.before(next)),
        ),
      mayBeEmpty: options.some((option) => option.mayBeEmpty),
    };
  }

  #take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#at;
    const match = token.exec(this.pattern.source);
    this.#at += match?.[0].length ?? 0;
    return match;
  }

  #sequence(): Piece {
    if (this.#take(/(?=[|)]|$)/y)) return EMPTY;
    const head = this.#quantified(this.#atom());
    const tail = this.#sequence();
    return {
      before: (next) => head.before(once(() => tail.before(next))),
      mayBeEmpty: head.mayBeEmpty && tail.mayBeEmpty,
    };
  }

  #atom(): Piece {
    const { terms } = this;
    const anchor = this.#take(/[$^]/y)?.[0];
    if (anchor) return { before: (next) => terms.anchor(anchor === '^' ? 'start' : 'end', next), mayBeEmpty: true };
    const character = this.#take(CHARACTER)?.[0];
    if (character) {
      const matches = this.#testOf(character);
      return { before: (next) => terms.character(matches, next), mayBeEmpty: false };
    }
    const opening = this.#take(OPENING)?.[0];
    if (!opening) throw new Unsupported();
    const inner = this.alternatives();
    this.#at++;
    if (opening !== '(?=' && opening !== '(?!') return inner;
    const ahead = once(() => inner.before(() => ALWAYS));
    return {
      before: (next) => terms.join('all', [opening === '(?=' ? ahead() : terms.not(ahead()), next()]),
      mayBeEmpty: true,
    };
  }

  #testOf(character: string): (code: number) => boolean {
    const known = this.#tests.get(character);
    if (known) return known;
    const test = new RegExp(character, this.pattern.flags.replace('g', ''));
    const matches = (code: number): boolean => test.test(String.fromCharCode(code));
    this.#tests.set(character, matches);
    this.terms.tests.push(matches);
    return matches;
  }

  #quantified(piece: Piece): Piece {
    const match = this.#take(QUANTIFIER);
    if (!match) return piece;
    const [[sign], least, comma, most] = match;
    const min = sign === '{' ? Number(least) : Number(sign === '+');
    const isBounded = sign === '?' || (sign === '{' && (most !== '' || !comma));
    const max = isBounded ? Number(most || least || 1) : Number.POSITIVE_INFINITY;
    // Such a loop could go round without reading anything.
    if (piece.mayBeEmpty && max > 1) throw new Unsupported();
    const after = (count: number, next: () => Term): (() => Term) => {
      const term: () => Term = once(() => {
        if (count === max) return next();
        const again = piece.before(count >= min && !isBounded ? term : after(count + 1, next));
        return count < min ? again : this.terms.join('any', [again, next()]);
      });
      return term;
    };
    return { before: (next) => after(0, next)(), mayBeEmpty: min === 0 || piece.mayBeEmpty };
  }
}

/** The term for the ASCII strings in which `pattern` finds a match, or nothing if it uses more than is known here. */
export function termOf(pattern: RegExp, terms: Terms): Term | undefined {
  if (/[^dgisu]/.test(pattern.flags)) return undefined;
  try {
    const match = new PatternReader(pattern, terms).alternatives().before(() => ALWAYS);
    const search: Term = terms.join('any', [
      match,
      terms.character(
        () => true,
        () => search,
      ),
    ]);
    return search;
  } catch (error) {
    if (error instanceof Unsupported || error instanceof RangeError) return undefined;
    throw error;
  }
}
