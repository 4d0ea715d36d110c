import { Row, State } from '../../scan/layout.js';
import { termOf } from './parse.js';
import { ALWAYS, NEVER, type Term, Terms } from './terms.js';

const MOST_ROWS = 512;
/** Beyond this, the engine's own loops are faster. */
const LONGEST_STRING = 96;
// Learning a pattern's steps takes about as long as testing some thousand strings.
const USES_BEFORE_LEARNING = 2000;
const MOST_TERMS = 5000;
const MOST_LENIENT_STATES = 8;
const SPACE = 0x20;

/** For a plain string, whose lowest byte can be a space. */
function hasSpace(bytes: Uint8Array, start: number, end: number): boolean {
  const lowest = SPACE + 1;
  let signs = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    signs |= (bytes[at] - lowest) | (bytes[at + 1] - lowest) | (bytes[at + 2] - lowest) | (bytes[at + 3] - lowest);
  }
  for (; at < end; at++) signs |= bytes[at] - lowest;
  return signs < 0;
}

/**
 * Passes plain strings by a pattern with one table look-up for each byte. The engine needs the string made, and on ids and
 * dates mispredicts a branch for every few characters. The table is filled in as the data needs it.
 */
export class Automaton {
  readonly #pattern: RegExp;
  readonly #terms = new Terms();
  /** By row. */
  readonly #states: Term[] = [NEVER, NEVER, ALWAYS];
  #table = new Uint16Array(0);
  #waitsFor: number;
  /** For each code, the lowest one that no part of the pattern tells from it. */
  #kinds: number[] = [];
  /** How often the table has gained something. */
  lessons = 0;
  /** Many patterns only keep out line ends, or white space. These speak of plain strings that are not empty. */
  #takesAll = false;
  #takesUnspaced = false;

  constructor(pattern: RegExp, waitsFor = USES_BEFORE_LEARNING) {
    this.#pattern = pattern;
    this.#waitsFor = waitsFor;
  }

  /** True if the pattern matches. False if it does not, or if that is not known. */
  vouchesFor(bytes: Uint8Array, start: number, length: number): boolean {
    if (this.#waitsFor >= 0 && !this.#begin()) return false;
    const end = start + length;
    if (this.#takesUnspaced && length > 0 && (this.#takesAll || !hasSpace(bytes, start, end))) return true;
    if (length > LONGEST_STRING) return false;
    let state: number = State.Start;
    let at = start;
    for (;;) {
      // With no call inside and one table throughout, this loop keeps the arrays' addresses in registers.
      const table = this.#table;
      let next = state;
      while (at < end) {
        next = table[state + bytes[at]];
        if (next < State.Start) break;
        state = next;
        at++;
      }
      if (at === end) return table[state + Row.MayEnd] === 1;
      if (next !== State.NotYetKnown) return next === State.Matched;
      this.#learn(state, bytes[at]);
    }
  }

  /** The table as far as it has been filled in. */
  get rows(): Uint16Array {
    if (this.#waitsFor >= 0) {
      this.#waitsFor = 0;
      this.#begin();
    }
    return this.#table.subarray(0, this.#states.length * Row.Size);
  }

  #begin(): boolean {
    if (this.#waitsFor-- > 0) return false;
    this.#add(termOf(this.#pattern, this.#terms) ?? NEVER);
    this.#table.fill(State.Matched, State.Matched, State.Start)[State.Matched + Row.MayEnd] = 1;
    const { tests } = this.#terms;
    const signatures = Array.from(
      { length: Row.Size },
      (_, code) => code < SPACE || `${tests.map((test) => test(code))}`,
    );
    this.#kinds = signatures.map((signature) => signatures.indexOf(signature));
    this.#takesUnspaced = this.#takesCodesFrom(SPACE + 1);
    this.#takesAll = this.#takesUnspaced && this.#takesCodesFrom(SPACE);
    return true;
  }

  /** Whether a string may end in every state that such codes lead to. */
  #takesCodesFrom(lowest: number): boolean {
    const reached = new Set<number>([State.Start]);
    for (const state of reached) {
      for (let code = lowest; code < Row.Size; code++) {
        if (this.#table[state + code] === State.NotYetKnown) this.#learn(state, code);
        const next = this.#table[state + code];
        if (next === State.Matched) continue;
        if (this.#table[next + Row.MayEnd] !== 1 || reached.add(next).size > MOST_LENIENT_STATES) return false;
      }
    }
    return true;
  }

  #add(term: Term): number {
    const state = (this.#states.push(term) - 1) * Row.Size;
    if (state >= this.#table.length) {
      const larger = new Uint16Array(2 * state);
      larger.set(this.#table);
      this.#table = larger;
    }
    this.#table[state + Row.MayEnd] = Number(this.#terms.after(term, undefined, state === State.Start) === ALWAYS);
    return state;
  }

  #learn(state: number, code: number): void {
    const states = this.#states;
    let next: number = State.Refused;
    if (states.length < MOST_ROWS && this.#terms.count < MOST_TERMS) {
      const term = this.#terms.after(states[state / Row.Size], code, state === State.Start);
      // The start is a state of its own even if its term comes again, since only there does `^` match.
      const row = states.findIndex((known, row) => known === term && row > 0 && row * Row.Size !== State.Start);
      next = row < 0 ? this.#add(term) : row * Row.Size;
    }
    for (let other = SPACE; other < Row.Size; other++) {
      if (this.#kinds[other] === this.#kinds[code]) this.#table[state + other] = next;
    }
    this.lessons++;
  }
}
