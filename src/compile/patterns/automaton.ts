import { termOf } from './parse.js';
import { ALWAYS, NEVER, type Term, Terms } from './terms.js';

/** A state is the index of its row, which has the next state for each ASCII code. */
const enum State {
  NotYetKnown = 0,
  Refused = 128,
  Matched = 256,
  Start = 384,
}

const enum Table {
  Row = 128,
  MostRows = 512,
  /** In this column, which no plain string reads, 1 says that the string may end here. */
  MayEnd = 0,
}

/** Beyond this, the engine's own loops are faster. */
const LONGEST_STRING = 64;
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
      if (at === end) return table[state + Table.MayEnd] === 1;
      if (next !== State.NotYetKnown) return next === State.Matched;
      this.#learn(state, bytes[at]);
    }
  }

  #begin(): boolean {
    if (this.#waitsFor-- > 0) return false;
    this.#add(termOf(this.#pattern, this.#terms) ?? NEVER);
    this.#takesUnspaced = this.#takesCodesFrom(SPACE + 1);
    this.#takesAll = this.#takesUnspaced && this.#takesCodesFrom(SPACE);
    return true;
  }

  /** Whether a string may end in every state that such codes lead to. */
  #takesCodesFrom(lowest: number): boolean {
    const reached = new Set<number>([State.Start]);
    for (const state of reached) {
      for (let code = lowest; code < Table.Row; code++) {
        if (this.#table[state + code] === State.NotYetKnown) this.#learn(state, code);
        const next = this.#table[state + code];
        if (next === State.Matched) continue;
        if (this.#table[next + Table.MayEnd] !== 1 || reached.add(next).size > MOST_LENIENT_STATES) return false;
      }
    }
    return true;
  }

  #add(term: Term): number {
    const state = (this.#states.push(term) - 1) * Table.Row;
    if (state >= this.#table.length) {
      const larger = new Uint16Array(2 * state);
      larger.set(this.#table);
      this.#table = larger;
    }
    this.#table[state + Table.MayEnd] = Number(this.#terms.after(term, undefined, state === State.Start) === ALWAYS);
    return state;
  }

  #learn(state: number, code: number): void {
    const states = this.#states;
    let next: number = State.Refused;
    if (states.length < Table.MostRows && this.#terms.count < MOST_TERMS) {
      const term = this.#terms.after(states[state / Table.Row], code, state === State.Start);
      // The start is a state of its own even if its term comes again, since only there does `^` match.
      const row = states.findIndex((known, row) => known === term && row > 0 && row * Table.Row !== State.Start);
      next = row < 0 ? this.#add(term) : row * Table.Row;
    }
    this.#table[state + code] = next;
  }
}
