// The two ways to check an item as it passes: until its value ends, or until its line does.
import { Byte } from '../../scan/byte.js';
import { codePointAt } from '../../scan/characters.js';
import { lineLengthIn } from '../../scan/line-end.js';
import { SyntaxChecker } from '../../scan/syntax.js';
import { type Spot, Window } from '../../scan/window.js';
import { canExplain, explain } from '../../stream/framing/explain.js';
import { flawOf, invalidJson } from '../../stream/framing/flaws.js';
import type { Framer, FramingSetup } from '../../stream/framing/framer.js';
import { CUT_OFF, explainRest } from '../../stream/framing/line-flaw.js';
import type { PlacedIssue } from '../places/placed-issues.js';

/** Well within what the shared scanner takes at once. */
const SLICE = 256 * 1024;

// A pipe cannot be read twice, so its format was chosen before this line had ended.
const OR_DOCUMENT = '. If the input is one document that spans lines, read it with v.streamValues';

export abstract class LargeValue {
  /** Of the first flaws that the checker has noted, by their offsets. Later, their bytes are gone. */
  readonly #spots = new Map<number, Spot>();

  constructor(
    protected readonly window: Window,
    protected readonly checker: SyntaxChecker,
    protected readonly start: Spot,
  ) {}

  /** Goes over what has come. Gives true at the item's end. */
  abstract pass(): boolean;

  flaw(maxDepth: number): PlacedIssue | undefined {
    const { badByte, nonFinite } = this.checker;
    const issue = flawOf(this.checker, this.start.offset, maxDepth);
    return issue && { issue, spot: this.#spots.get((badByte ?? nonFinite ?? this.start).offset) ?? this.start };
  }

  protected noteFlaws(): void {
    const { window, checker } = this;
    for (const flaw of [checker.badByte, checker.nonFinite]) {
      if (flaw && !this.#spots.has(flaw.offset))
        this.#spots.set(flaw.offset, window.spot(flaw.offset - window.base, flaw.line));
    }
  }
}

export class LargeEntry extends LargeValue {
  readonly #taker: NonNullable<Framer['taker']>;

  constructor(window: Window, taker: NonNullable<Framer['taker']>, start: Spot) {
    super(window, taker.checker, start);
    this.#taker = taker;
  }

  pass(): boolean {
    const isOver = this.#taker.discard();
    this.noteFlaws();
    return isOver;
  }
}

export class LargeLine extends LargeValue {
  /** Gets the line alone, since the scanner would take a line end for white space. */
  readonly #line: Window;
  readonly #isFirst: boolean;
  #broken: PlacedIssue | undefined;

  constructor({ window, batch }: Framer, { isMidFile }: FramingSetup, start: Spot) {
    const line = Object.assign(new Window(SLICE), { base: start.offset, line: start.line });
    super(window, new SyntaxChecker(line, batch?.scanner), start);
    this.#line = line;
    this.#isFirst = start.line === 1 && !isMidFile;
    this.checker.reset(0);
  }

  pass(): boolean {
    const { window } = this;
    const line = this.#line;
    let from = line.base + line.end - window.base;
    while (!line.ended && (from < window.end || window.ended)) {
      const slice = window.bytes.subarray(from, Math.min(from + SLICE, window.end));
      const length = lineLengthIn(slice);
      line.append(slice.subarray(0, length));
      from += length;
      line.ended = length < slice.length || slice.length === 0;
      if (!this.#broken) this.#check();
      if (this.#broken) line.at = line.end;
    }
    window.at = line.ended ? from : line.base + line.at - window.base;
    // Whoever asks how the line ends can then tell a CR from a CRLF.
    return line.ended && (window.ended || window.bytes[from] !== Byte.CarriageReturn || from + 1 < window.end);
  }

  override flaw(maxDepth: number): PlacedIssue | undefined {
    return (!this.checker.badByte && this.#broken) || super.flaw(maxDepth);
  }

  #check(): void {
    const { checker } = this;
    const line = this.#line;
    const result = checker.check(line.end, line.ended);
    line.at = Math.max(line.at, checker.at);
    if (result === 'more') {
      if (line.ended && !checker.isBareNumber) this.#break(CUT_OFF + (this.#isFirst ? OR_DOCUMENT : ''), line.end);
    } else if ((result === 'broken' || line.skipSpace()) && canExplain(line, line.at)) {
      const { bytes, at, end } = line;
      if (bytes[at] >= Byte.FirstNonAscii && codePointAt(bytes, at) < 0)
        checker.badByte ??= { byte: bytes[at], next: bytes[at + 1], ...line.position() };
      this.#break(result === 'broken' ? explain(bytes, at, checker.state) : explainRest(bytes, at, end), at);
    }
    this.noteFlaws();
    if (result === 'done') checker.offset = line.base + line.at;
  }

  #break(reason: string, at: number): void {
    const { window, start } = this;
    const { offset } = this.#line.position(at);
    const spot = window.spot(offset - window.base, start.line);
    this.#broken = { issue: invalidJson(reason, offset - start.offset), spot };
  }
}
