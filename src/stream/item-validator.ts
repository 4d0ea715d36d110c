import { type ItemBuilder, keyReaderFor, parsedValidatorFor } from '../compile/compiler.js';
import { MAY_BE_ROUNDED, WrittenDigits } from '../compile/digits.js';
import { mayCallUser } from '../compile/plan/split.js';
import type { KeyReader } from '../compile/read/keys.js';
import { decodeUtf8, itemText } from '../scan/text.js';
import { GIVE_BACK, INVALID, START_WHOLE, startsAgain, Unfinished } from '../schema/acceleration.js';
import { Deferred, interpret, parserOf, type Rejection, rejectionOf } from '../schema/interpret/interpreter.js';
import { combine } from '../schema/interpret/outcome.js';
import type { Parser, Settings } from '../schema/interpret/run.js';
import type { IssueData } from '../schema/issues.js';
import { type Node, UNKNOWN } from '../schema/node.js';
import { once } from '../schema/values.js';
import type { Framer } from './framing/framer.js';

const MAX_ISSUES = 100;
/** Each schema of a library within an item's asks for one at most. */
const MAX_RESTARTS = 16;

export function settingsFor(text: string | (() => string)): Settings & { digits: WrittenDigits } {
  return { async: true, maxIssues: MAX_ISSUES, digits: new WrittenDigits(text) };
}

/** A value cannot be nested deeper than it has opening brackets, and counting those is much cheaper than scanning. */
function mayBeDeeperThan(text: string, maxDepth: number): boolean {
  if (text.length <= 2 * maxDepth) return false;
  let count = 0;
  for (const bracket of '[{') {
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1))
      if (++count > maxDepth) return true;
  }
  return false;
}

/** Decides on framed items: by what is left after the builder, or else by `JSON.parse` and the interpreter. */
export class ItemValidator {
  /** Whether the item that was validated last is JSON that could be parsed. */
  parsed = false;
  /** What `JSON.parse` made of that item, if no function of the user's can have changed it. */
  input: unknown;
  /** Whether the tape's readers, or generated code, passed that item. */
  compiled = false;
  /** Stays set if the schema throws. */
  isValidating = false;
  readonly #framer: Framer;
  readonly #parser: Parser;
  readonly builder: ItemBuilder | undefined;
  /** For a record whose keys need no interpreter. */
  readonly keys: KeyReader | undefined;
  /** Stands in for the builder where there is no scanner, or the item is in pieces. */
  readonly #validator: () => ReturnType<typeof parsedValidatorFor>;
  readonly #keepsInput: () => boolean;
  readonly #maxDepth: number;
  readonly #parseKey: Parser | undefined;
  /** Set once a part of the schema can no longer finish what the builder has begun. */
  #needsWhole = false;
  /** For whichever item is framed. They serve item after item, until one needs its digits. */
  #settings = settingsFor(() => this.#text());

  constructor(framer: Framer, item: Node, key: Node | undefined, builder: ItemBuilder | undefined, maxDepth: number) {
    this.#parseKey = key && parserOf(key);
    this.keys = key && builder && keyReaderFor(key);
    this.#framer = framer;
    this.#parser = parserOf(item);
    this.builder = builder;
    this.#validator = once(() => parsedValidatorFor(item));
    this.#keepsInput = once(() => !mayCallUser(item));
    this.#maxDepth = maxDepth;
  }

  /** Gives the value, a `Rejection` or a `Deferred`. */
  validate(): unknown {
    this.isValidating = true;
    const outcome = this.#decide();
    this.isValidating = false;
    return outcome;
  }

  #decide(): unknown {
    const { value, flaw } = this.#framer.frame;
    const isBuilt = value !== GIVE_BACK && value !== INVALID;
    this.parsed = true;
    this.input = undefined;
    this.compiled = isBuilt && this.builder?.isCompiled === true;
    if (!isBuilt) return flaw ? this.#refuse(flaw) : this.#interpretText();
    return value instanceof Unfinished ? this.#finish(this.builder?.rest, value.value) : this.#finish(undefined, value);
  }

  #finish(rest: Parser | undefined, value: unknown): unknown {
    if (rest)
      return this.#needsWhole ? this.#interpretWhole(this.#text()) : this.#interpretRest(this.#paired(rest), value);
    if (!this.#parseKey) return value;
    const key = this.keys ? this.keys.read(this.#framer.frame.key as string) : GIVE_BACK;
    return key === GIVE_BACK ? this.#interpretRest(this.#paired(parserOf(UNKNOWN)), value) : [key, value];
  }

  /** For a record, a parser of the value that also checks the framed key, and gives the two as a pair. */
  #paired(parseValue: Parser): Parser {
    const parseKey = this.#parseKey;
    if (!parseKey) return parseValue;
    const { key } = this.#framer.frame;
    return (input, run, place) =>
      combine([parseKey(key, run, place), parseValue(input, run, place)], false, (pair) => pair);
  }

  #text(): string {
    const { frame, window } = this.#framer;
    const joined = frame.joined?.bytes;
    return joined ? decodeUtf8(joined, 0, joined.length) : itemText(window.bytes, window.view, frame.start, frame.end);
  }

  #interpretRest(rest: Parser, value: unknown): unknown {
    const digits = this.#settings.digits;
    try {
      const outcome = this.#attempt(rest, value, this.#settings, true);
      // By the time that an async step asks for digits, the window has moved on.
      if (outcome instanceof Deferred) digits.keepText();
      return outcome;
    } catch (error) {
      this.#noteRestart(error);
      return this.#interpretWhole(this.#text());
    } finally {
      if (digits.hasText) this.#settings = settingsFor(() => this.#text());
    }
  }

  #attempt(parser: Parser, input: unknown, settings: Settings, mayStartAgain: boolean): unknown {
    settings.mayStartAgain = mayStartAgain;
    const outcome = interpret(parser, input, settings);
    // What runs after a wait throws into a promise.
    settings.mayStartAgain = false;
    return outcome;
  }

  #noteRestart(thrown: unknown): void {
    if (!startsAgain(thrown)) throw thrown;
    this.#needsWhole ||= thrown === START_WHOLE;
  }

  #interpretWhole(text: string, input: unknown = JSON.parse(text), restarts = 0): unknown {
    this.compiled = false;
    try {
      return this.#attempt(this.#paired(this.#parser), input, settingsFor(text), restarts < MAX_RESTARTS);
    } catch (error) {
      this.#noteRestart(error);
      return this.#interpretWhole(text, JSON.parse(text), restarts + 1);
    }
  }

  #interpretText(): unknown {
    let text: string;
    let input: unknown;
    try {
      text = this.#text();
      const flaw = mayBeDeeperThan(text, this.#maxDepth) && this.#framer.diagnose?.();
      if (flaw) return this.#refuse(flaw);
      input = JSON.parse(text);
    } catch (error) {
      // Valid JSON can still be more than the engine holds in one string.
      return this.#refuse(this.#framer.diagnose?.() ?? { code: 'invalid_json', message: `Unreadable item: ${error}` });
    }
    const validator = !this.builder || this.#framer.frame.joined ? this.#validator() : undefined;
    const value = validator && !MAY_BE_ROUNDED.test(text) ? validator.read(input) : GIVE_BACK;
    if (value !== GIVE_BACK) {
      this.compiled = !validator?.isInterpreted;
      return this.#finish(validator?.rest, value);
    }
    if (this.#keepsInput()) this.input = input;
    return this.#interpretWhole(text, input);
  }

  #refuse(flaw: IssueData): Rejection {
    this.parsed = false;
    return rejectionOf(flaw);
  }
}
