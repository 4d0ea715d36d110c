// Server-sent events, as the HTML standard reads them, except that no error is passed over.
import { Byte } from '../../scan/byte.js';
import { trimmedEnd } from '../../scan/line-end.js';
import { lossyText } from '../../scan/text.js';
import { StreamFailure } from '../errors.js';
import { PREVIEW_BYTES, preview } from './explain.js';
import type { FramingSetup } from './framer.js';
import type { JoinedText } from './joined-text.js';
import type { RawLines, Rewriter } from './raw-lines.js';
import { LINE_FEED, ServerErrors } from './server-errors.js';

/** What ends a stream of events: an event's data, an event's name, or nothing. */
export type Until = string | { readonly event: string } | null;

const USUAL_END = '[DONE]';
// The letters as one word.
const DATA = 0x64617461;
const EVEN = 0x6576656e;
const ERRO = 0x6572726f;
const T_COLON = 0x743a;
const ID_COLON = 0x69643a;
const OTHER_FIELDS = ['event', 'id', '', 'retry', 'error'];
/** A bracket before a letter is a tag, such as `[DONE]` or `[INFO]`. */
const BARE_JSON = /[ \t]*(?:[{"]|\[(?![a-z]))/iy;

export class EventRewriter implements Rewriter {
  readonly #lines: RawLines;
  readonly #wanted: readonly string[] | undefined;
  readonly #until: Uint8Array | undefined;
  readonly #untilEvent: string | undefined;
  readonly #errors: ServerErrors;
  readonly #needsUntil: boolean;
  readonly #labels: FramingSetup['events'];
  /** The event's one line of data so far, which is still in its place. Its start is -1 if there is none. */
  readonly #held = { start: -1, end: 0, line: 0 };
  /** Its data, once there is more or that place has been passed on. */
  #data: JoinedText | undefined;
  #name = '';
  /** The latest, if labels are wanted. */
  #id: string | undefined;
  /** The line that names it `error`, which stands for its text if it has no other. */
  #errorName: JoinedText | undefined;
  /** Whether it has had an error on a line of its own. */
  #hasError = false;
  /** Whether its data, or its name, is what ends the stream. */
  #isLast = false;
  #isInEvent = false;
  /** Whether the latest line had no line end, so that it may be the start of something else. */
  #isLineCut = false;
  #hasSeenField = false;
  /** For an input in which no line ever belongs to the format. */
  #otherKind: StreamFailure | undefined;

  constructor(
    lines: RawLines,
    { event, until }: { event: readonly string[] | undefined; until: Until | undefined },
    labels: FramingSetup['events'],
  ) {
    this.#labels = labels;
    this.#lines = lines;
    this.#wanted = event;
    this.#errors = new ServerErrors(lines);
    if (typeof until === 'object') this.#untilEvent = until?.event;
    else this.#until = new TextEncoder().encode((until ?? USUAL_END).trim());
    this.#needsUntil = until !== undefined && until !== null;
  }

  takeLine(lineStart: number, end: number): boolean {
    const lines = this.#lines;
    const { window } = lines;
    const start = window.base + lineStart === 0 ? lines.afterMark(lineStart) : lineStart;
    this.#isLineCut = end === window.end;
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
    this.#reportErrors(false);
    // The blank line after the mark is not waited for: many servers close without it.
    if (this.#isLast && !(this.#until && this.#isLineCut)) return;
    if (this.#otherKind && !this.#hasSeenField) lines.fail(this.#otherKind);
    else if (this.#isInEvent) truncated('The input ends in the middle of an event: it is truncated');
    else if (this.#needsUntil)
      truncated(`The input ends before the event that until${this.#until ? '' : '.event'} names: it is truncated`);
  }

  #valueAfter(colon: number, end: number): number {
    return Math.min(end, this.#lines.window.bytes[colon + 1] === Byte.Space ? colon + 2 : colon + 1);
  }

  #addData(start: number, end: number): void {
    const held = this.#held;
    const { line } = this.#lines.window;
    if (this.#errors.isOpen) this.#closeError();
    this.#isInEvent = this.#hasSeenField = true;
    if (held.start < 0 && !this.#data) {
      held.start = start;
      held.end = end;
      held.line = line;
      if (this.#until) this.#isLast = this.#isUntil(this.#until, start, end);
      return;
    }
    this.pause();
    if (this.#until) this.#isLast = false;
    if (this.#data?.position) this.#data.add(LINE_FEED);
    this.#data = this.#move(start, end, line);
  }

  #move(start: number, end: number, line: number): JoinedText {
    return this.#lines.move(start, end, line, this.#data);
  }

  #isUntil(until: Uint8Array, start: number, lineEnd: number): boolean {
    const { bytes } = this.#lines.window;
    if (until.length > 0 && bytes[start] !== until[0]) return false;
    return trimmedEnd(bytes, lineEnd) <= start + until.length && until.every((byte, at) => bytes[start + at] === byte);
  }

  get #hasData(): boolean {
    return this.#held.start >= 0 || this.#data !== undefined;
  }

  /** The field that a line begins with, other than `data`. A comment is the one without a name. */
  #fieldAt(start: number, end: number): string | undefined {
    const { window, text } = this.#lines;
    // Many servers write these two in every event.
    const word = window.view.getInt32(start);
    if (word === EVEN && window.view.getInt16(start + 4) === T_COLON) return 'event';
    if (word >> 8 === ID_COLON) return 'id';
    return OTHER_FIELDS.find((name) => {
      const after = start + name.length;
      return (after === end || window.bytes[after] === Byte.Colon) && text.startsWith(name, start);
    });
  }

  #takeOther(start: number, end: number): void {
    const { bytes } = this.#lines.window;
    if (trimmedEnd(bytes, end) <= start) return;
    const field = this.#fieldAt(start, end);
    this.#isInEvent ||= field !== '';
    if (field === undefined) {
      this.#takeForeign(start, end);
      return;
    }
    this.#hasSeenField = true;
    if (this.#errors.isOpen) this.#closeError();
    const value = this.#valueAfter(start + field.length, end);
    if (field === 'event') this.#takeName(start, value, end);
    else if (field === 'id' && this.#labels) this.#takeId(lossyText(bytes, value, end));
    else if (field === 'error') this.#takeError(trimmedEnd(bytes, end) > value ? value : start, end, false);
  }

  #takeId(id: string): void {
    if (!id.includes('\0')) this.#id = id;
  }

  #takeName(start: number, value: number, end: number): void {
    const lines = this.#lines;
    const { bytes, view, line } = lines.window;
    if (this.#wanted || this.#untilEvent || this.#labels) this.#name = lossyText(bytes, value, end);
    if (this.#untilEvent) this.#isLast = this.#name === this.#untilEvent && !this.#isLineCut;
    this.#errorName = undefined;
    if (view.getInt32(value) !== ERRO || lines.text.slice(value, trimmedEnd(bytes, end)) !== 'error') return;
    this.#errorName = lines.move(start, end, line);
  }

  #takeError(start: number, end: number, isJson: boolean): void {
    this.#hasError = true;
    this.#errors.take(start, end, isJson);
    if (!this.#errors.isOpen) this.#closeError();
  }

  /** An error is told at once, as the connection may break next, unless it has to follow the data of its event. */
  #closeError(): void {
    this.#errors.isOpen = false;
    if (!this.#hasData) this.#errors.flush();
  }

  /** For a line that is neither a field nor a comment. */
  #takeForeign(start: number, end: number): void {
    const lines = this.#lines;
    const { window, text } = lines;
    BARE_JSON.lastIndex = start;
    const isJson = BARE_JSON.test(text);
    if (this.#hasSeenField) {
      if (isJson || this.#errors.isOpen) this.#takeError(start, end, true);
      return;
    }
    // A last line may also be the start of a field's name.
    if (this.#isLineCut && ['data', ...OTHER_FIELDS].some((name) => name.startsWith(text.slice(start, end)))) return;
    const isFirst = !this.#otherKind;
    const opens = '{['.includes(text[start]);
    const shown = preview(window.bytes, start, Math.min(end, start + PREVIEW_BYTES));
    const advice = opens ? '. Read NDJSON with v.streamLines, and one document with v.streamValues' : '';
    this.#otherKind ??= new StreamFailure(
      'format',
      `The input is not server-sent events: ${shown}${advice}`,
      window.position(start),
    );
    if (isJson || (isFirst && (opens || text[start] === '<'))) lines.fail(this.#otherKind);
  }

  /** Those of the event that ends here. One named `error` is left to the schema if it is an item. */
  #reportErrors(isItem: boolean): void {
    const name = this.#errorName;
    if (name && this.#data?.position) {
      if (!isItem) this.#errors.report(this.#data);
    } else if (name && !this.#hasError) this.#errors.report(name);
    this.#errors.flush();
    this.#errorName = undefined;
    this.#hasError = false;
  }

  #dispatch(): void {
    const lines = this.#lines;
    const held = this.#held;
    const name = this.#name || 'message';
    const isLast = this.#isLast || (name === this.#untilEvent && this.#hasData);
    const isItem = !isLast && (!this.#wanted || this.#wanted.includes(name));
    if (this.#errorName) this.pause();
    if (!isItem && held.start >= 0) lines.blank(held.start, held.end);
    if (isItem && this.#data?.position) lines.joined.push([this.#data]);
    if (isItem && this.#hasData)
      this.#labels?.set(this.#data?.position?.line ?? held.line, { event: name, id: this.#id });
    if (this.#errorName || this.#hasError) this.#reportErrors(isItem);
    lines.isOver = isLast;
    held.start = -1;
    this.#data = undefined;
    this.#name = '';
    this.#isInEvent = false;
  }
}
