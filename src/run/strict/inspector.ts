import type { Format } from '../../stream/calls/formats.js';
import { StreamFailure } from '../../stream/errors.js';
import type { Framer } from '../../stream/framing/framer.js';
import { type PlacedIssue, placedIn } from '../places/placed-issues.js';
import type { Doubt, Doubts } from './doubts.js';
import { type Fault, MARK, MOST_LEVELS, TOO_DEEP, WIDE } from './faults.js';
import { faultsIn, MOST_ISSUES, repeatedKey } from './held-text.js';
import { badEscapesOf } from './scalars.js';

const START = { line: 1, column: 1, offset: 0 };
const NONE: readonly PlacedIssue[] = [];

const isMark = ({ fault }: Doubt): boolean => fault === MARK;
const faultOf = ({ key, fault }: Doubt): Fault => fault ?? repeatedKey(key as string);

/** The stream's own message would name a `maxDepth` that the user has not set. */
const reworded = (placed: PlacedIssue): PlacedIssue =>
  placed.issue.code === 'item_too_deep' && placed.issue.maximum === MOST_LEVELS
    ? { ...placed, issue: TOO_DEEP }
    : placed;

/** Settles the counter's doubts: each becomes an issue of an item, a failure of the input, or nothing. */
export class Inspector {
  readonly #framer: Framer;
  readonly #doubts: Doubts;
  readonly #format: Format;
  readonly #isWide: () => boolean;
  #hasItems = false;
  /** Set once there was a doubt between the items of a whole document, which then belongs to some rest. */
  #doubtsRest = false;
  /** Set in an item that was refused as too large. */
  #hasRest = false;

  constructor(framer: Framer, doubts: Doubts, format: Format, isWide: () => boolean) {
    this.#framer = framer;
    this.#doubts = doubts;
    this.#format = format;
    this.#isWide = isWide;
  }

  /** Passes over such an item, or its keys would be taken for those around the items. Gives whether that is done. */
  passRest(): boolean {
    const { taker, window } = this.#framer;
    if (!this.#hasRest) return true;
    this.#hasRest = !taker?.discard();
    this.#doubts.takeBefore(window.position().offset);
    return !this.#hasRest;
  }

  /** All that is wrong with the framed item, with `more`, or nothing if that is at most its own flaw. */
  issuesOfItem(more: readonly PlacedIssue[], mayBeTooDeep: boolean): readonly PlacedIssue[] {
    const { frame, window, input, taker } = this.#framer;
    const { joined } = frame;
    this.#hasRest = taker?.isDiscarding === true && this.#format !== 'values';
    const isWide = !this.#hasItems && this.#isWide();
    this.#hasItems = true;
    const end = window.base + (!joined ? frame.end : input ? frame.start : window.at);
    // The counter takes a line end for the end of a value, but the pieces of an event or a log's line go on.
    const isUncounted = joined !== undefined && (input !== undefined || this.#doubtsRest);
    if (!this.#doubts.hasBefore(end) && !isUncounted && !isWide && more.length === 0 && !mayBeTooDeep) return NONE;
    const before = this.#doubts.takeBefore(window.base + frame.start);
    const inside = this.#doubts.takeBefore(end);
    const isDoubted = isUncounted || inside.length > 0;
    const leading = this.#issuesBefore(before);
    const flaw = frame.flaw ?? this.#framer.diagnose?.();
    const own = flaw
      ? (placedIn(flaw)?.issues ?? [{ issue: flaw }]).map(reworded)
      : isDoubted
        ? this.#faultsIn(inside)
        : NONE;
    return [...(isWide ? [{ issue: WIDE, spot: START }] : []), ...leading, ...own, ...more];
  }

  /** Throws what there has been no item to blame for. */
  conclude(ifEmpty: Fault | undefined): void {
    const left = this.#doubts.takeBefore(Number.POSITIVE_INFINITY);
    this.#refuseOutside(left);
    const [mark] = this.#placed(left.filter(isMark));
    if (!this.#hasItems && this.#isWide()) throw new StreamFailure('encoding', WIDE.message, START);
    if (mark) throw new StreamFailure('encoding', MARK.message, { line: mark.spot?.line, offset: mark.offset });
    if (!this.#hasItems && ifEmpty) throw new StreamFailure('format', ifEmpty.message);
  }

  get #hasEnvelope(): boolean {
    return this.#format === 'array' || this.#format === 'record';
  }

  #issuesBefore(doubts: Doubt[]): PlacedIssue[] {
    const { key } = this.#framer.frame;
    const ownKey = key !== undefined && doubts.at(-1)?.key === key ? doubts.splice(-1) : [];
    const badEscapes = key === undefined ? 0 : badEscapesOf(key);
    if (badEscapes > 0) ownKey.unshift(...doubts.splice(-badEscapes).slice(0, 1));
    this.#refuseOutside(doubts);
    this.#doubtsRest ||= this.#format === 'document' && !doubts.every(isMark);
    return this.#issuesFor([...doubts.filter(isMark), ...ownKey]);
  }

  #faultsIn(doubts: Doubt[]): PlacedIssue[] {
    const { frame, window } = this.#framer;
    return frame.joined?.isTooLarge ? this.#issuesFor(doubts) : faultsIn(frame.bytesIn(window));
  }

  /** Where there is no text to look at, the counter's word has to do. */
  #issuesFor(doubts: Doubt[]): PlacedIssue[] {
    return this.#placed(doubts).map((doubt) => ({ issue: faultOf(doubt), spot: doubt.spot }));
  }

  #refuseOutside(doubts: Doubt[]): void {
    const [first] = this.#hasEnvelope ? this.#placed(doubts.filter((doubt) => !isMark(doubt))) : [];
    if (first)
      throw new StreamFailure('format', faultOf(first).message, { line: first.spot?.line, offset: first.offset });
  }

  #placed(doubts: Doubt[]): Doubt[] {
    const first = doubts.slice(0, MOST_ISSUES);
    this.#doubts.place(first);
    return first;
  }
}
