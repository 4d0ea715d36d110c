import { printable } from '../../schema/text.js';

const MAX_NESTING = 64;

/** A mistake in the notation. `column` counts from 1. */
class NotationError extends SyntaxError {
  override readonly name = 'NotationError';

  constructor(
    readonly field: string,
    readonly column: number,
    readonly expected: string,
    text: string,
  ) {
    const found = column > text.length ? 'the end' : JSON.stringify(printable(text.slice(column - 1), 20));
    super(`Field "${printable(field, 100)}", column ${column}: expected ${expected}, found ${found}`);
  }
}

/** A definition's text, and how far the parser has come in it. White space may stand between any two tokens. */
export class Source {
  at = 0;
  #nesting = 0;

  constructor(
    readonly field: string,
    readonly text: string,
  ) {}

  fail(expected: string, at: number = this.skipSpace()): never {
    throw new NotationError(this.field, at + 1, expected, this.text);
  }

  skipSpace(): number {
    while (this.at < this.text.length && this.text[this.at].trim() === '') this.at++;
    return this.at;
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.skipSpace());
  }

  takes(token: string): boolean {
    const found = this.sees(token);
    if (found) this.at += token.length;
    return found;
  }

  expect(token: string, expected = `"${token}"`): void {
    if (!this.takes(token)) this.fail(expected);
  }

  /** Counts a level that stays open until the end of the definition, or of the `nested` call around it. */
  deepen(): void {
    if (++this.#nesting > MAX_NESTING) this.fail(`at most ${MAX_NESTING} levels`);
  }

  nested<T>(parse: () => T): T {
    const before = this.#nesting;
    this.deepen();
    const result = parse();
    this.#nesting = before;
    return result;
  }

  /** Characters up to white space, one of the `stops` or the end. It may be empty. */
  word(stops: readonly string[]): string {
    const { text } = this;
    const start = this.skipSpace();
    while (
      this.at < text.length &&
      text[this.at].trim() !== '' &&
      !stops.some((stop) => text.startsWith(stop, this.at))
    )
      this.at++;
    return text.slice(start, this.at);
  }

  /** A string in either kind of quotes, if one is next. A backslash protects the character after it. */
  quoted(): string | undefined {
    const quote = this.text[this.skipSpace()];
    if (quote !== '"' && quote !== "'") return undefined;
    let value = '';
    for (this.at++; this.text[this.at] !== quote; this.at++) {
      if (this.text[this.at] === '\\') this.at++;
      if (this.at >= this.text.length) this.fail(`a closing ${quote}`, this.text.length);
      value += this.text[this.at];
    }
    this.at++;
    return value;
  }

  /** A regular expression between slashes, with its flags, if one is next. */
  pattern(): RegExp | undefined {
    if (!this.takes('/')) return undefined;
    const { text, at: start } = this;
    for (let inClass = false; inClass || text[this.at] !== '/'; this.at++) {
      if (this.at >= text.length) this.fail('a closing /', text.length);
      if (text[this.at] === '\\') this.at++;
      else inClass = text[this.at] === '[' || (inClass && text[this.at] !== ']');
    }
    const end = this.at++;
    while (text[this.at] >= 'a' && text[this.at] <= 'z') this.at++;
    return this.compile(text.slice(start, end), text.slice(end + 1, this.at), start);
  }

  compile(source: string, flags: string, at: number): RegExp {
    try {
      return new RegExp(source, flags);
    } catch {
      return this.fail('a valid regular expression', at);
    }
  }
}
