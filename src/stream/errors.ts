import type { Position } from '../scan/window.js';
import { summarize, ValError } from '../schema/error.js';
import type { PathKey, ValIssue } from '../schema/issues.js';
import { printable } from '../schema/text.js';

export interface ItemPosition extends Position {
  /** Counts items from 0, valid or not. */
  index: number;
  /** The member's key, when a record is streamed. */
  key?: string;
  /** Under the `path` option: where the item is in its document. */
  path?: PathKey[];
}

export interface InvalidItem<Failure extends ValError = ValError> extends ItemPosition {
  error: Failure;
  /** The item's parsed value, if it has one. */
  rawValue?: unknown;
  /** The item as it was written. */
  text?: string;
}

/** An invalid item, thrown under `onError: 'throw'`. The paths of its issues are relative to the item. */
export class ItemError extends ValError {
  readonly index: number;
  readonly line: number;
  readonly offset: number;
  declare readonly key?: string;
  declare readonly path?: PathKey[];
  /** The item as it was written, unless it exceeds 64 KB. */
  declare readonly text?: string;

  constructor(
    issues: readonly ValIssue[],
    { index, line, offset, key, path }: ItemPosition,
    text?: string,
    advice = '',
  ) {
    const name = key === undefined ? '' : ` (key "${printable(key, 100)}")`;
    super(
      issues,
      `Invalid item at index ${index}${name}, line ${line}, offset ${offset}: ${summarize(issues)}${advice}`,
    );
    this.index = index;
    this.line = line;
    this.offset = offset;
    if (key !== undefined) this.key = key;
    if (path) this.path = path;
    if (text !== undefined) this.text = text;
  }
}

export type StreamFailureCode =
  | 'max_bytes'
  | 'timeout'
  | 'idle_timeout'
  | 'max_errors'
  | 'min_items'
  | 'truncated'
  | 'syntax'
  | 'format'
  | 'encoding'
  | 'http_status'
  | 'path_not_found'
  | 'array_length'
  | 'envelope';

interface FailureDetails extends Partial<Position> {
  index?: number;
  status?: number;
  body?: string;
  cause?: unknown;
}

/** The stream as a whole cannot be trusted or cannot go on. It is thrown whatever `onError` says. */
export class StreamFailure extends Error {
  readonly code: StreamFailureCode;
  /** The message without the position. */
  readonly reason: string;
  declare readonly index?: number;
  declare readonly line?: number;
  declare readonly offset?: number;
  /** For `http_status`. */
  declare readonly status?: number;
  /** For `http_status` and `path_not_found`: up to 2 KB of the input's start, where services put the reason. */
  declare readonly body?: string;

  constructor(code: StreamFailureCode, reason: string, { cause, ...details }: FailureDetails = {}) {
    const place = [details.line && `line ${details.line}`, details.offset !== undefined && `offset ${details.offset}`]
      .filter(Boolean)
      .join(', ');
    super(place ? `${reason} (${place})` : reason, cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    Object.assign(this, details);
  }
}

/** An input that should hold a document holds nothing at all. */
export class EmptyInput extends StreamFailure {}

/** A failure in the bytes below the text, which has yet to be given a position in that text. */
export class DecodingFailure extends StreamFailure {}

for (const [name, { prototype }] of Object.entries({ ItemError, StreamFailure })) {
  Object.defineProperty(prototype, 'name', { value: name, writable: true, configurable: true });
}
