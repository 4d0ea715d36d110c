import { decodeUtf8, itemText } from '../../scan/text.js';
import { WrittenDigits } from '../../schema/digits.js';
import { interpret, type Rejection, rejectionOf } from '../../schema/interpret/interpret.js';
import { combine } from '../../schema/interpret/outcome.js';
import type { Parser, Settings } from '../../schema/interpret/run.js';
import type { IssueData } from '../../schema/issues.js';
import type { Node } from '../../schema/node.js';
import { START_WHOLE, startsAgain } from '../../schema/signals.js';
import type { Batch } from '../framing/batch.js';
import type { Framer } from '../framing/framer.js';
import type { UniqueValues } from '../unique/unique-values.js';

const MAX_ISSUES = 100;
/** Each schema of a library within an item's asks for one at most. */
const MAX_RESTARTS = 16;

/** What the consumer needs of the valid items. Unless that is `'items'`, one may be hollow, or AS_WRITTEN. */
export type Wanted = 'items' | 'json' | 'verdicts';

/** The items of one stream that have one schema. */
export interface Validating {
  readonly framer: Framer;
  readonly item: Node;
  /** Set when the items are a record's `[key, value]` pairs. */
  readonly key: Node | undefined;
  readonly wanted: Wanted;
  readonly maxDepth: number;
}

export function settingsFor(text: string | (() => string)): Settings & { digits: WrittenDigits } {
  return { async: true, maxIssues: MAX_ISSUES, digits: new WrittenDigits(text), mayStartAgain: false };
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

/** Decides on framed items by `JSON.parse` and the schema itself. An engine may have faster ways for some. */
export class ItemValidator {
  /** Whether the item that was validated last is JSON that could be parsed. */
  parsed = false;
  /** What `JSON.parse` made of that item, if no function of the user's can have changed it. */
  input: unknown;
  /** Whether that item counts in `stats.compiled`. */
  compiled = false;
  /** Stays set if the schema throws. */
  isValidating = false;
  /** Whether a batch can know an item to be valid, with no call to a function of the user. */
  isPure = false;
  /** Whether what a batch gives is then the finished item. */
  batchIsAll = false;
  /** Set once a part of the schema can only run as a whole. */
  protected needsWhole = false;
  protected readonly framer: Framer;
  protected readonly parseKey: Parser | undefined;
  readonly #parser: Parser;
  readonly #maxDepth: number;

  constructor({ framer, item, key, maxDepth }: Validating, parserOf: (node: Node) => Parser) {
    this.framer = framer;
    this.parseKey = key && parserOf(key);
    this.#parser = parserOf(item);
    this.#maxDepth = maxDepth;
  }

  /** Whether `JSON.stringify` needs no help with the items. It errs towards no. */
  get givesOnlyJson(): boolean {
    return false;
  }

  /** Has the framer's batch read the next items for this validator. Of those that are skipped it need find only the ends. */
  steer(_batch: Batch, _unique: UniqueValues | undefined, _skips: boolean): void {}

  /** Gives the value, a `Rejection` or a `Deferred`. */
  validate(): unknown {
    this.isValidating = this.parsed = true;
    this.compiled = false;
    this.input = undefined;
    const outcome = this.decide();
    this.isValidating = false;
    return outcome;
  }

  protected decide(): unknown {
    const { framer } = this;
    const { flaw } = framer.frame;
    if (flaw) return this.#refuse(flaw);
    let text: string;
    let input: unknown;
    try {
      text = this.text();
      const found = mayBeDeeperThan(text, this.#maxDepth) && framer.diagnose?.();
      if (found) return this.#refuse(found);
      input = JSON.parse(text);
    } catch (error) {
      // Valid JSON can still be more than the engine holds in one string.
      return this.#refuse(framer.diagnose?.() ?? { code: 'invalid_json', message: `Unreadable item: ${error}` });
    }
    return this.decideOn(text, input);
  }

  /** `input` is what `JSON.parse` has made of `text`. */
  protected decideOn(text: string, input: unknown): unknown {
    return this.interpretWhole(text, input);
  }

  protected text(): string {
    const { frame, window } = this.framer;
    const joined = frame.joined?.bytes;
    if (joined) return decodeUtf8(joined, 0, joined.length);
    return frame.text ?? itemText(window.bytes, window.view, frame.start, frame.end);
  }

  protected interpretWhole(text: string, input: unknown = JSON.parse(text), restarts = 0): unknown {
    this.compiled = false;
    try {
      return this.attempt(this.#parser, input, settingsFor(text), restarts < MAX_RESTARTS);
    } catch (error) {
      this.noteRestart(error);
      return this.interpretWhole(text, JSON.parse(text), restarts + 1);
    }
  }

  protected attempt(parser: Parser, input: unknown, settings: Settings, mayStartAgain: boolean): unknown {
    settings.mayStartAgain = mayStartAgain;
    const outcome = interpret(this.parseKey ? this.#paired(this.parseKey, parser) : parser, input, settings);
    // What runs after a wait throws into a promise.
    settings.mayStartAgain = false;
    return outcome;
  }

  protected noteRestart(thrown: unknown): void {
    if (!startsAgain(thrown)) throw thrown;
    this.needsWhole ||= thrown === START_WHOLE;
  }

  /** For a record, a parser of the value that also checks the framed key, and gives the two as a pair. */
  #paired(parseKey: Parser, parseValue: Parser): Parser {
    const { key } = this.framer.frame;
    return (input, run, place) =>
      combine([parseKey(key, run, place), parseValue(input, run, place)], false, (pair) => pair);
  }

  #refuse(flaw: IssueData): Rejection {
    this.parsed = false;
    return rejectionOf(flaw);
  }
}
