// Server-sent events, as the HTML standard reads them.
import { Byte } from '../../scan/byte.js';
import { trimmedEnd } from '../../scan/line-end.js';
import { lossyText } from '../../scan/text.js';
import { StreamFailure } from '../errors.js';
import { PREVIEW_BYTES, preview } from './explain.js';
import type { JoinedText } from './joined-text.js';
import type { RawLines, Rewriter } from './raw-lines.js';

const USUAL_END = '[DONE]';
/** The four letters as one word. */
const DATA = 0x64617461;
const LINE_FEED = Uint8Array.of(Byte.LineFeed);
const FIELD = /(?:event|id|retry)(?::|$)/my;

export class EventRewriter implements Rewriter {
  readonly #lines: RawLines;
  readonly #wanted: readonly string[] | undefined;
  readonly #until: Uint8Array | undefined;
  readonly #needsUntil: boolean;
  /** The event's one line of data so far, which is still in its place. Its start is -1 if there is none. */
  readonly #held = { start: -1, end: 0, line: 0 };
  /** Its data, once there is more or that place has been passed on. */
  #data: JoinedText | undefined;
  #name = '';
  /** Whether its data is what ends the stream. */
  #isLast = false;
  #isInEvent = false;
  #hasSeenField = false;
  /** For an input in which no line ever belongs to the format. */
  #otherKind: StreamFailure | undefined;

  constructor(
    lines: RawLines,
    { event, until }: { event: readonly string[] | undefined; until: string | null | undefined },
  ) {
    this.#lines = lines;
    this.#wanted = event;
    this.#until = until === null ? undefined : new TextEncoder().encode((until ?? USUAL_END).trim());
    this.#needsUntil = typeof until === 'string';
  }

  takeLine(lineStart: number, end: number): boolean {
    const lines = this.#lines;
    const { window } = lines;
    const start = window.base + lineStart === 0 ? lines.afterMark(lineStart) : lineStart;
    if (start === end) this.#dispatch();
    else if (window.view.getInt32(start) === DATA && (start + 4 === end || window.bytes[start + 4] === Byte.Colon)) {
      const value = this.#valueAfter(start + 'data'.length, end);
      lines.blank(lineStart, value);
      this.#addData(value, end);
      return false;
    } else this.#takeOther(start, end);
    lines.blank(lineStart, end);
    return false;
  }

  pause(): void {
    const held = this.#held;
    if (held.start >= 0) this.#data = this.#move(held.start, held.end, held.line);
    held.start = -1;
  }

  end(): void {
    const lines = this.#lines;
    const truncated = (reason: string): void =>
      lines.fail(new StreamFailure('truncated', reason, lines.window.position()));
    if (this.#otherKind && !this.#hasSeenField) lines.fail(this.#otherKind);
    else if (this.#isInEvent) truncated('The input ends in the middle of an event: it is truncated');
    else if (this.#needsUntil) truncated('The input ends before the event that until names: it is truncated');
  }

  #valueAfter(colon: number, end: number): number {
    return Math.min(end, this.#lines.window.bytes[colon + 1] === Byte.Space ? colon + 2 : colon + 1);
  }

  #addData(start: number, end: number): void {
    const held = this.#held;
    const { line } = this.#lines.window;
    this.#isInEvent = this.#hasSeenField = true;
    if (held.start < 0 && !this.#data) {
      held.start = start;
      held.end = end;
      held.line = line;
      this.#isLast = this.#isUntil(start, end);
      return;
    }
    this.pause();
    this.#isLast = false;
    if (this.#data?.position) this.#data.add(LINE_FEED);
    this.#data = this.#move(start, end, line);
  }

  #move(start: number, end: number, line: number): JoinedText {
    return this.#lines.move(start, end, line, this.#data);
  }

  #isUntil(start: number, lineEnd: number): boolean {
    const until = this.#until;
    const { bytes } = this.#lines.window;
    if (!until || (until.length > 0 && bytes[start] !== until[0])) return false;
    return trimmedEnd(bytes, lineEnd) <= start + until.length && until.every((byte, at) => bytes[start + at] === byte);
  }

  #takeOther(start: number, end: number): void {
    const lines = this.#lines;
    const { window, text } = lines;
    if (
      this.#wanted &&
      text.startsWith('event', start) &&
      (start + 5 === end || window.bytes[start + 5] === Byte.Colon)
    ) {
      this.#name = lossyText(window.bytes, this.#valueAfter(start + 'event'.length, end), end);
    }
    const isComment = window.bytes[start] === Byte.Colon;
    if (trimmedEnd(window.bytes, end) <= start) return;
    this.#isInEvent ||= !isComment;
    if (this.#hasSeenField) return;
    FIELD.lastIndex = start;
    this.#hasSeenField = isComment || FIELD.test(text);
    // A last line may also be the start of a field's name.
    const isCut =
      end === window.end && ['data', 'event', 'id', 'retry'].some((name) => name.startsWith(text.slice(start, end)));
    if (this.#hasSeenField || this.#otherKind || isCut) return;
    const shown = preview(window.bytes, start, Math.min(end, start + PREVIEW_BYTES));
    const isJson = '{['.includes(text[start]);
    const advice = isJson ? '. Read NDJSON with v.streamLines, and one document with v.streamValues' : '';
    this.#otherKind = new StreamFailure(
      'format',
      `The input is not server-sent events: ${shown}${advice}`,
      window.position(start),
    );
    if (isJson || text[start] === '<') lines.fail(this.#otherKind);
  }

  #dispatch(): void {
    const lines = this.#lines;
    const held = this.#held;
    const isItem = !this.#isLast && (!this.#wanted || this.#wanted.includes(this.#name || 'message'));
    if (!isItem && held.start >= 0) lines.blank(held.start, held.end);
    if (isItem && this.#data?.position) lines.joined.push([this.#data]);
    lines.isOver = this.#isLast;
    held.start = -1;
    this.#data = undefined;
    this.#name = '';
    this.#isInEvent = false;
  }
}
