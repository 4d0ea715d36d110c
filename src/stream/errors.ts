import { formatDuration } from '../limits/units.js';
import type { TimeLimit } from '../limits/watch.js';
import type { Position } from '../scan/window.js';
import { summarize, ValError } from '../schema/error.js';
import type { ValIssue } from '../schema/issues.js';
import { printable } from '../schema/text.js';

export interface ItemPosition extends Position {
  /** Counts items from 0, valid or not. */
  index: number;
  /** The member's key, when a record is streamed. */
  key?: string;
}

export interface InvalidItem extends ItemPosition {
  error: ValError;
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

  constructor(issues: readonly ValIssue[], { index, line, offset, key }: ItemPosition) {
    const name = key === undefined ? '' : ` (key "${printable(key, 100)}")`;
    super(issues, `Invalid item at index ${index}${name}, line ${line}, offset ${offset}: ${summarize(issues)}`);
    this.index = index;
    this.line = line;
    this.offset = offset;
    if (key !== undefined) this.key = key;
  }
}

export type StreamFailureCode =
  | 'max_bytes'
  | 'timeout'
  | 'idle_timeout'
  | 'max_errors'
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

export function expired(limit: TimeLimit, milliseconds: number, offset: number): StreamFailure {
  const time = formatDuration(milliseconds);
  return limit === 'timeout'
    ? new StreamFailure('timeout', `The stream took longer than its timeout (${time})`, { offset })
    : new StreamFailure('idle_timeout', `The source was silent for longer than idleTimeout (${time})`, { offset });
}

/** A failure in the bytes below the text, which has yet to be given a position in that text. */
export class DecodingFailure extends StreamFailure {}

for (const [name, { prototype }] of Object.entries({ ItemError, StreamFailure })) {
  Object.defineProperty(prototype, 'name', { value: name, writable: true, configurable: true });
}
