import { trimmedEnd } from '../../scan/line-end.js';
import { lossyText } from '../../scan/text.js';
import { dockerParts, PART_BYTES } from './docker-parts.js';
import { invalidJson } from './flaws.js';
import type { JoinedText } from './joined-text.js';
import { CUT_OFF } from './line-flaw.js';
import { PREFIXES, type PrefixName } from './prefixes.js';
import type { RawLines, Rewriter } from './raw-lines.js';

/** A pattern of the user's sees so much of a line. */
const LONGEST_PREFIX = 4096;
const NOT_ASCII = /[^\0-~]/;
const encoder = new TextEncoder();

/** Takes a prefix off the lines that have it. */
export class PrefixRewriter implements Rewriter {
  readonly #lines: RawLines;
  readonly #pattern: RegExp;
  readonly #prefix: PrefixName | RegExp;
  /** For CRI: the parts so far of a line of stdout, and of stderr. */
  readonly #unfinished = new Map<string, JoinedText>();
  /** The prefix of a line that has nothing else so far, to stand for it if nothing comes. By the same names. */
  readonly #bare = new Map<string, JoinedText>();

  constructor(lines: RawLines, prefix: PrefixName | RegExp) {
    this.#lines = lines;
    this.#prefix = prefix;
    this.#pattern =
      typeof prefix === 'string' ? PREFIXES[prefix] : new RegExp(prefix, `${prefix.flags.replace(/[gy]/g, '')}y`);
  }

  takeLine(lineStart: number, end: number): boolean {
    const lines = this.#lines;
    const start = lines.afterMark(lineStart);
    const rest = typeof this.#prefix === 'string' ? this.#afterNamed(start) : this.#afterPattern(start, end);
    if (rest === start) return true;
    if (this.#prefix === 'cri') return this.#takePart(lineStart, start, rest, end);
    const { window } = lines;
    const isCut = end === window.end;
    if (isCut && window.ended && this.#isBlank(rest, end)) this.#bare.set('', lines.move(start, rest, window.line));
    lines.blank(lineStart, rest);
    // A line whose end has not come is too large, however it is joined.
    return end - start <= PART_BYTES || (isCut && !window.ended) || !this.#joinDockerParts(start, rest, end);
  }

  end(): void {
    const { joined } = this.#lines;
    for (const text of this.#unfinished.values()) {
      if (text.position) joined.push([text, invalidJson(CUT_OFF, text.bytes.length)]);
    }
    for (const text of this.#bare.values()) {
      if (text.position) joined.push([text, invalidJson('The line is cut off after its prefix', text.bytes.length)]);
    }
  }

  #isBlank(start: number, end: number): boolean {
    return trimmedEnd(this.#lines.window.bytes, end) <= start;
  }

  #joinDockerParts(start: number, rest: number, end: number): boolean {
    const lines = this.#lines;
    const parts = dockerParts(lines.text.slice(start, end), rest - start);
    if (!parts) return false;
    let text: JoinedText | undefined;
    for (const [from, to] of parts) text = lines.move(start + from, start + to, lines.window.line, text);
    lines.blank(start, end);
    if (text?.position) lines.joined.push([text]);
    return true;
  }

  #afterNamed(start: number): number {
    const pattern = this.#pattern;
    pattern.lastIndex = start;
    return pattern.test(this.#lines.text) ? pattern.lastIndex : start;
  }

  #afterPattern(start: number, lineEnd: number): number {
    const { text, window } = this.#lines;
    const pattern = this.#pattern;
    const end = Math.min(lineEnd, start + LONGEST_PREFIX);
    const head = text.slice(start, end);
    const line = !this.#lines.isAscii() && NOT_ASCII.test(head) ? lossyText(window.bytes, start, end) : head;
    pattern.lastIndex = 0;
    if (!pattern.test(line)) return start;
    if (line === head) return start + pattern.lastIndex;
    const prefix = line.slice(0, pattern.lastIndex);
    // Bytes that are not UTF-8 stay, and make the line invalid.
    return prefix.includes('\ufffd') ? start : start + encoder.encode(prefix).length;
  }

  /** Gives whether the line is a whole one, which stays in its place. */
  #takePart(lineStart: number, start: number, rest: number, end: number): boolean {
    const lines = this.#lines;
    const { text, window } = lines;
    // The time has no `s`, and what follows is ` stdout F`.
    const stream = text.indexOf('s', start);
    const isLast =
      text[stream + 'stdout '.length] === 'F' && !(end === window.end && window.ended && this.#isBlank(rest, end));
    const name = text[stream + 'std'.length];
    const earlier = this.#unfinished.size > 0 ? this.#unfinished.get(name) : undefined;
    if (!isLast && !earlier && this.#isBlank(rest, end)) this.#bare.set(name, lines.move(start, rest, window.line));
    lines.blank(lineStart, rest);
    if (isLast && !earlier) return true;
    const joined = lines.move(rest, end, window.line, earlier);
    if (isLast || joined.position) this.#bare.delete(name);
    if (!isLast) this.#unfinished.set(name, joined);
    else if (this.#unfinished.delete(name) && joined.position) lines.joined.push([joined]);
    return false;
  }
}
