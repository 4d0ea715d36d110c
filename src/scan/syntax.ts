import { closes, ESCAPES, HEX_VALUES, isDigit, isSpace, opens } from './ascii.js';
import { Byte } from './byte.js';
import { codePointAt, isContinuation, plainEnd, utf8Length } from './characters.js';
import { Address, Limit, Report } from './layout.js';
import type { Scanner } from './scanner.js';
import type { Window } from './window.js';

/** What may come next. Outside a token, these are also what an error message says was expected. */
export const enum Expect {
  Value,
  FirstElement,
  NextElement,
  FirstKey,
  NextKey,
  Colon,
  CommaOrBracket,
  CommaOrBrace,
  Nothing,
  Character,
  Escape,
  FirstDigit,
  AfterZero,
  Integer,
  FirstFractionDigit,
  Fraction,
  ExponentSign,
  FirstExponentDigit,
  Exponent,
}

export type CheckResult = 'done' | 'more' | 'broken';

const WORDS = ['true', 'false', 'null', 'NaN', 'Infinity', '-Infinity'];
const JSON_WORDS = 3;

/** Whether a number may end before `byte`. Otherwise `12abc` and `007` would yield an item before they fail. */
function endsNumber(byte: number): boolean {
  if (isSpace(byte) || byte === Byte.Comma || byte === Byte.Quote || byte === Byte.RecordSeparator) return true;
  // Brackets differ from braces only in the case bit. 0xef begins a byte-order mark.
  return opens(byte) || closes(byte) || byte === 0xef;
}

function nextInNumber(state: Expect, byte: number): Expect | undefined {
  if (isDigit(byte)) {
    if (state === Expect.FirstDigit) return byte === Byte.Zero ? Expect.AfterZero : Expect.Integer;
    if (state === Expect.AfterZero) return undefined;
    if (state === Expect.Integer) return state;
    return state <= Expect.Fraction ? Expect.Fraction : Expect.Exponent;
  }
  const afterInteger = state === Expect.AfterZero || state === Expect.Integer;
  if (byte === Byte.Point && afterInteger) return Expect.FirstFractionDigit;
  if ((byte | Byte.CaseBit) === Byte.LowerE && (afterInteger || state === Expect.Fraction)) return Expect.ExponentSign;
  return (byte === Byte.Plus || byte === Byte.Minus) && state === Expect.ExponentSign
    ? Expect.FirstExponentDigit
    : undefined;
}

const isWholeNumber = (state: Expect): boolean =>
  state === Expect.AfterZero || state === Expect.Integer || state === Expect.Fraction || state === Expect.Exponent;

/**
 * Checks one JSON value as it arrives, and finds its end or the byte at which it breaks. It can stop anywhere, and needs
 * none of the bytes that it has passed, so a value of any size goes through it in flat memory.
 */
export class SyntaxChecker {
  state = Expect.Value;
  /** The input's offset of the next byte to look at. */
  offset = 0;
  line = 1;
  depth = 0;
  deepest = 0;
  /** The first of each flaw that leaves the structure intact, and so spoils only its item. */
  nonFinite: { word: string; offset: number; line: number } | undefined;
  badByte: { byte: number; next: number; offset: number; line: number } | undefined;
  readonly #window: Window;
  #inKey = false;
  /** One bit for each open container, set for an object. */
  #containers = new Uint8Array(64);
  readonly #scanner: Scanner | undefined;
  /** The input's offset of the entry that the scanner last left to this class. */
  #leftAt = -1;

  /** With a `scanner`, which does most of the work, the limit of every check must be the window's end. */
  constructor(window: Window, scanner?: Scanner) {
    this.#window = window;
    this.#scanner = scanner;
  }

  /** Begins with the value at `start`, which is on the window's line. */
  reset(start: number): void {
    this.state = Expect.Value;
    this.offset = this.#window.base + start;
    this.line = this.#window.line;
    this.depth = 0;
    this.deepest = 0;
    this.nonFinite = undefined;
    this.badByte = undefined;
    this.#leftAt = -1;
  }

  /** The position in the window of the next byte to look at. */
  get at(): number {
    return this.offset - this.#window.base;
  }

  /** Goes on as far as `limit`, where a line end or the padding must stand. `last` says that nothing follows it. */
  check(limit: number, last: boolean): CheckResult {
    const window = this.#window;
    const { bytes } = window;
    let { at } = this;
    let result: CheckResult | undefined;
    while (result === undefined) {
      const { state } = this;
      const byte = bytes[at];
      if (state === Expect.Nothing) result = 'done';
      else if (state === Expect.Escape) result = 'broken';
      else if (at >= limit) result = 'more';
      else if (state >= Expect.FirstDigit) {
        const next = nextInNumber(state, byte);
        if (next !== undefined) {
          this.state = next;
          at++;
          if (next === Expect.Integer || next === Expect.Fraction) while (isDigit(bytes[at])) at++;
        } else if (isWholeNumber(state) && endsNumber(byte)) this.#afterValue();
        else result = 'broken';
      } else if (state !== Expect.Character && isSpace(byte)) {
        if ((byte === Byte.LineFeed || byte === Byte.CarriageReturn) && window.beginsLineEnd(at)) this.line++;
        at++;
      } else if (this.#scanner && this.#beginsEntry(byte) && window.base + at > this.#leftAt) {
        at = this.#passEntries(this.#scanner, at);
      } else {
        const next = state === Expect.Character ? this.#inString(at, limit, last) : this.#token(at, limit);
        if (typeof next === 'number') at = next;
        else result = next;
      }
    }
    this.offset = window.base + at;
    return result;
  }

  /** Whether the value is a number that is complete if the input really ends here. */
  get isBareNumber(): boolean {
    return this.depth === 0 && isWholeNumber(this.state);
  }

  #beginsEntry(byte: number): boolean {
    return (
      this.state >= Expect.FirstElement && this.state <= Expect.NextKey && (byte | Byte.CaseBit) !== Byte.CloseBrace
    );
  }

  /** Lets the scanner go as far as it can in the open container, and takes up the state in which it stopped. */
  #passEntries(scanner: Scanner, start: number): number {
    const window = this.#window;
    const { bytes, words } = scanner.tape;
    this.#leftAt = window.base + start;
    if (window.end - start > scanner.room.input) return start;
    const isObject = this.state >= Expect.FirstKey;
    const shift = scanner.load(window, start);
    const end = scanner.routines.passEntries(start + shift, isObject ? Byte.CloseBrace : Byte.CloseBracket);
    this.line += words[Report.At + Report.LineEnds];
    this.deepest = Math.max(this.deepest, this.depth + Limit.Depth - words[Report.At + Report.FewestLevelsLeft]);
    if (end !== 0) {
      this.depth--;
      this.#afterValue();
      return end - shift;
    }
    const levelsLeft = words[Report.At + Report.LevelsLeft];
    for (let level = Limit.Depth - 1; level >= levelsLeft; level--) {
      this.#open(bytes[Address.Closers + level] === Byte.CloseBrace);
    }
    const stop = words[Report.At + Report.StoppedAt] - shift;
    if (stop > start && window.bytes[stop - 1] === Byte.Comma) {
      this.state = bytes[Address.Closers + levelsLeft] === Byte.CloseBrace ? Expect.NextKey : Expect.NextElement;
    }
    this.#leftAt = window.base + stop;
    return stop;
  }

  #afterValue(): void {
    const level = this.depth - 1;
    if (level < 0) this.state = Expect.Nothing;
    else this.state = (this.#containers[level >>> 3] >> (level & 7)) & 1 ? Expect.CommaOrBrace : Expect.CommaOrBracket;
  }

  #open(isObject: boolean): void {
    const index = this.depth >>> 3;
    if (index === this.#containers.length) {
      const larger = new Uint8Array(index * 2);
      larger.set(this.#containers);
      this.#containers = larger;
    }
    const bit = 1 << (this.depth & 7);
    this.#containers[index] = isObject ? this.#containers[index] | bit : this.#containers[index] & ~bit;
    this.deepest = Math.max(this.deepest, ++this.depth);
    this.state = isObject ? Expect.FirstKey : Expect.FirstElement;
  }

  #token(at: number, limit: number): number | CheckResult {
    const { state } = this;
    const byte = this.#window.bytes[at];
    const closesArray =
      byte === Byte.CloseBracket && (state === Expect.FirstElement || state === Expect.CommaOrBracket);
    if (closesArray || (byte === Byte.CloseBrace && (state === Expect.FirstKey || state === Expect.CommaOrBrace))) {
      this.depth--;
      this.#afterValue();
    } else if (byte === Byte.Quote && state <= Expect.NextKey) {
      this.#inKey = state >= Expect.FirstKey;
      this.state = Expect.Character;
      const end = plainEnd(this.#window.view, at + 1);
      return this.#window.bytes[end] === Byte.Quote ? this.#closeString(end) : end;
    } else if (state <= Expect.NextElement) {
      if (byte !== Byte.OpenBrace && byte !== Byte.OpenBracket) return this.#scalar(at, limit);
      this.#open(byte === Byte.OpenBrace);
    } else if (byte === Byte.Colon && state === Expect.Colon) this.state = Expect.Value;
    else if (byte === Byte.Comma && state === Expect.CommaOrBracket) this.state = Expect.NextElement;
    else if (byte === Byte.Comma && state === Expect.CommaOrBrace) this.state = Expect.NextKey;
    else return 'broken';
    return at + 1;
  }

  #scalar(at: number, limit: number): number | CheckResult {
    const { bytes } = this.#window;
    for (let index = isDigit(bytes[at]) ? WORDS.length : 0; index < WORDS.length; index++) {
      const word = WORDS[index];
      let length = 0;
      while (length < word.length && bytes[at + length] === word.charCodeAt(length)) length++;
      if (length === word.length) {
        if (index >= JSON_WORDS) this.nonFinite ??= { word, ...this.#window.position(at, this.line) };
        this.#afterValue();
        return at + length;
      }
      if (at + length >= limit) return 'more';
    }
    if (bytes[at] !== Byte.Minus && !isDigit(bytes[at])) return 'broken';
    this.state = Expect.FirstDigit;
    return bytes[at] === Byte.Minus ? at + 1 : at;
  }

  #closeString(quote: number): number {
    if (this.#inKey) this.state = Expect.Colon;
    else this.#afterValue();
    return quote + 1;
  }

  #inString(at: number, limit: number, last: boolean): number | CheckResult {
    const { bytes, view } = this.#window;
    const byte = bytes[at];
    if (byte === Byte.Quote) return this.#closeString(at);
    if (byte === Byte.Backslash) return this.#escape(at, limit);
    if (byte < Byte.FirstNonAscii) return byte < Byte.Space ? 'broken' : plainEnd(view, at);
    const point = codePointAt(bytes, at);
    if (point >= 0) return at + utf8Length(point);
    let next = at + 1;
    while (next < at + 4 && isContinuation(bytes[next])) next++;
    // Only bytes that could continue the character follow, so it may just be cut.
    if (next >= limit && next < at + 4) return last ? limit : 'more';
    this.badByte ??= { byte, next: bytes[at + 1], ...this.#window.position(at, this.line) };
    return at + 1;
  }

  #escape(at: number, limit: number): number | CheckResult {
    const { bytes } = this.#window;
    if (ESCAPES[bytes[at + 1]] !== 0) return at + 2;
    let next = at + 1;
    if (bytes[next] === Byte.LowerU) for (next++; next < at + 6 && HEX_VALUES[bytes[next]] >= 0; ) next++;
    if (next === at + 6) return next;
    if (next >= limit) return 'more';
    this.state = Expect.Escape;
    return 'broken';
  }
}
