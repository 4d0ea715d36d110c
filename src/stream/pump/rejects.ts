import { checkedText, lossyText } from '../../scan/text.js';
import { stacklessError } from '../../schema/error.js';
import type { Rejection } from '../../schema/interpret/interpret.js';
import type { ValIssue } from '../../schema/issues.js';
import { clipped } from '../../schema/text.js';
import { isThenable } from '../../schema/values.js';
import type { StreamSettings } from '../calls/options.js';
import { type InvalidItem, ItemError, type ItemPosition, StreamFailure } from '../errors.js';
import type { Origin } from '../framing/frame.js';
import type { Anchor } from '../framing/joined-text.js';

/** An item as it stood in the input. */
export interface Written {
  readonly position: ItemPosition;
  readonly origin: Origin | undefined;
  /** Set if it stood in several pieces. */
  readonly anchors: readonly Anchor[] | undefined;
  readonly bytes: Uint8Array;
  /** Whether the bytes are JSON. */
  readonly parsed: boolean;
  /** What they parse to, if that is still at hand. */
  readonly value: unknown;
  /** Whether it is the last, and may be only the start of what is still being written. */
  readonly mayGoOn: boolean;
}

const LARGEST_KEPT_ITEM = 64 * 1024;
const LONGEST_KEPT_STRING = 1024;
const MOST_KEPT_KEYS = 100;

function shortened<T>(value: T): T | string {
  return typeof value === 'string' ? clipped(value, LONGEST_KEPT_STRING) : value;
}

/** Issues quote the input, and through them a collected error would keep a large item after all. */
function lightened(issue: ValIssue, levels: number): ValIssue {
  const light: Record<string, unknown> = {
    ...issue,
    message: shortened(issue.message),
    path: issue.path.map(shortened),
  };
  if ('received' in issue)
    light.received = Object(issue.received) === issue.received ? undefined : shortened(issue.received);
  if (issue.code === 'unrecognized_keys') light.keys = issue.keys.slice(0, MOST_KEPT_KEYS).map(shortened);
  if (issue.code === 'invalid_union' && issue.unionErrors) {
    const errors = levels > 0 ? issue.unionErrors : [];
    light.unionErrors = errors.map(({ issues }) => stacklessError(issues.map((inner) => lightened(inner, levels - 1))));
  }
  return light as unknown as ValIssue;
}

/** What becomes of invalid items. */
export interface RejectPolicy {
  /** Hears of an invalid item. If it gives a promise, the stream waits for that. */
  report(rejection: Rejection, written: Written): unknown;
  /** Whether nobody would hear of the `count`th invalid item, so that it need only be counted. */
  ignores?(count: number): boolean;
  /** Throws if the `count`th invalid item ends the stream. */
  enforce?(rejection: Rejection, written: Written, count: number): void;
}

/** The `onError` strategies, the dead-letter hook and `maxErrors`. */
export class Rejects implements RejectPolicy {
  readonly #settings: StreamSettings;
  readonly #collected: InvalidItem[];
  readonly #hasOnError: boolean;
  /** The latest promise of `onInvalid`. */
  lastCall: Promise<unknown> | undefined;

  constructor(settings: StreamSettings, collected: InvalidItem[], hasOnError: boolean) {
    this.#hasOnError = hasOnError;
    this.#settings = settings;
    this.#collected = collected;
  }

  ignores(count: number): boolean {
    const { onError, onInvalid, maxErrors } = this.#settings;
    return onError !== 'throw' && !onInvalid && count <= maxErrors && !this.#collects;
  }

  get #collects(): boolean {
    return this.#settings.onError === 'collect' && this.#collected.length < this.#settings.maxCollected;
  }

  /** Nothing is built that nobody will see. */
  report(rejection: Rejection, { position, bytes, parsed, value }: Written): unknown {
    const { onInvalid } = this.#settings;
    const collects = this.#collects;
    const isSmall = bytes.length <= LARGEST_KEPT_ITEM;
    if (collects && !isSmall) {
      const error = stacklessError(rejection.issues().map((issue) => lightened(issue, 2)));
      this.#collected.push({ ...position, error, rawValue: undefined, text: undefined });
    }
    if (!onInvalid && !(collects && isSmall)) return undefined;
    const text = (parsed ? checkedText : lossyText)(bytes, 0, bytes.length);
    const rawValue: unknown = value ?? (parsed ? JSON.parse(text) : undefined);
    const error = stacklessError(rejection.issues());
    // A spread followed by further members is slow in V8.
    const item = Object.assign({}, position, { error, rawValue, text });
    if (collects && isSmall) this.#collected.push(item);
    const answer = onInvalid?.(item);
    this.lastCall = isThenable(answer) ? Promise.resolve(answer) : undefined;
    return this.lastCall;
  }

  enforce(rejection: Rejection, { position, bytes }: Written, count: number): void {
    const { onError, onInvalid, maxErrors } = this.#settings;
    if (onError !== 'throw' && count <= maxErrors) return;
    const text = bytes.length <= LARGEST_KEPT_ITEM ? lossyText(bytes, 0, bytes.length) : undefined;
    const meantToGoOn = !this.#hasOnError && maxErrors > 0 && (onInvalid || Number.isFinite(maxErrors));
    const advice = meantToGoOn ? "\nonError is missing: set it to 'skip' or 'collect' to go on" : '';
    const cause = new ItemError(rejection.issues(), position, text, advice);
    if (onError === 'throw') throw cause;
    const { index, line, offset } = position;
    throw new StreamFailure('max_errors', `More invalid items than maxErrors (${maxErrors})`, {
      index,
      line,
      offset,
      cause,
    });
  }
}
