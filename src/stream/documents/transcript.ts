import type { Spot } from '../../scan/window.js';
import type { IssueData, PathKey } from '../../schema/issues.js';
import { tooDeep, tooLarge } from '../framing/flaws.js';
import { JoinedText } from '../framing/joined-text.js';
import type { Recorder } from '../framing/walk.js';

const encoder = /* @__PURE__ */ new TextEncoder();

export interface TextLimits {
  readonly maxItemBytes: number;
  readonly maxDepth: number;
}

/** Writes down as JSON what it hears of. */
export class Transcript implements Recorder {
  readonly text: JoinedText;
  /** Set once it is beyond a limit. */
  flaw: IssueData | undefined;
  readonly #name: string;
  readonly #limits: TextLimits;
  readonly #levels: { closer: string; isEmpty: boolean }[] = [];

  constructor(name: string, limits: TextLimits) {
    this.#name = name;
    this.#limits = limits;
    this.text = new JoinedText(limits.maxItemBytes);
  }

  /** What would close the containers that are open. */
  get closers(): string {
    return this.#levels.reduce((closers, { closer }) => closer + closers, '');
  }

  entry(step: PathKey): void {
    const level = this.#levels[this.#levels.length - 1];
    this.copy(
      encoder.encode(`${level.isEmpty ? '' : ','}${typeof step === 'string' ? `${JSON.stringify(step)}:` : ''}`),
      0,
    );
    level.isEmpty = false;
  }

  open(bracket: string, spot: Spot): void {
    this.copy(encoder.encode(bracket), 1, spot);
    this.#levels.push({ closer: bracket === '[' ? ']' : '}', isEmpty: true });
  }

  close(bracket: string): void {
    this.#levels.pop();
    this.copy(encoder.encode(bracket), 0);
  }

  copy(bytes: Uint8Array, depth: number, spot?: Spot): void {
    const { maxItemBytes, maxDepth } = this.#limits;
    this.text.add(bytes, spot);
    if (this.text.isTooLarge && this.flaw?.code !== 'item_too_large') this.flaw = tooLarge(this.#name, maxItemBytes);
    if (this.#levels.length + depth > maxDepth) this.flaw ??= tooDeep(this.#name, maxDepth);
  }
}
