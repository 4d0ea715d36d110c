import type { Node } from '../../schema/node.js';
import type { StreamSettings } from '../calls/options.js';
import type { Plan } from '../calls/plan.js';
import type { Engine } from '../engine.js';
import type { ItemPosition } from '../errors.js';
import type { Batch } from '../framing/batch.js';
import { Next } from '../framing/frame.js';
import type { Framer, FramingSetup } from '../framing/framer.js';
import type { Anchor } from '../framing/joined-text.js';
import type { Source } from '../source/source.js';
import { pathTo } from './cursor.js';
import type { ItemValidator, Wanted } from './item-validator.js';
import type { Ledger } from './ledger.js';
import type { Written } from './rejects.js';

/** No runtime's `JSON.stringify` runs out of stack at this depth. */
const SHALLOW = 512;

/** What to read, and how. */
export interface Framing extends Plan {
  readonly engine: Engine;
  readonly source: Pick<Source, 'isMidFile'>;
  readonly settings: StreamSettings;
  readonly newColumns?: FramingSetup['newColumns'];
  readonly events?: FramingSetup['events'];
}

/** The items in the window, one at a time, each with the validator of its schema. */
export class FramedItems {
  readonly framer: Framer;
  validator!: ItemValidator;
  readonly #framing: Framing;
  readonly #wanted: Wanted;
  readonly #ledger: Ledger;
  readonly #validators = new Map<Node, ItemValidator>();
  /** The framer's, even while a framer around it keeps it shut. */
  #batch: Batch | undefined;
  #areOnlyJson: boolean | undefined;

  constructor(framing: Framing, wanted: Wanted, ledger: Ledger) {
    const { engine, settings } = framing;
    this.#framing = framing;
    this.#wanted = wanted;
    this.#ledger = ledger;
    this.framer = framing.makeFramer({
      isMidFile: framing.source.isMidFile === true,
      newColumns: framing.newColumns,
      events: framing.events,
      maxItemBytes: settings.maxItemBytes,
      maxDepth: settings.maxDepth,
      batchFor: (window, frame, limits) => {
        this.#batch = engine.batchFor?.(window, frame, limits);
        return this.#batch;
      },
      useSchema: (item) => this.#useSchema(item),
    });
    this.#useSchema(framing.item);
  }

  /** Frames the next item. */
  next(holdsWindow: boolean): Next {
    const { framer } = this;
    if (!framer.batch?.isReady) return framer.next(holdsWindow);
    framer.frame.value = framer.batch.take();
    framer.frame.flaw = undefined;
    return Next.Item;
  }

  get skipped(): number {
    return this.#ledger.skipped;
  }

  get #leftToSkip(): number {
    return this.#framing.settings.skipItems - this.#ledger.skipped;
  }

  /** Passes over the framed item and those after it, as far as they are to be skipped. Gives whether it was one. */
  skip(): boolean {
    if (this.#leftToSkip === 0) return false;
    const { batch } = this.framer;
    const ledger = this.#ledger;
    ledger.skipped++;
    if (batch?.isReady) ledger.skipped += batch.passValid(this.#leftToSkip, ledger.skipped);
    if (this.#leftToSkip === 0) this.#steer();
    return true;
  }

  /** Sets the cursor to the framed item, which has been counted. */
  mark(): void {
    const { frame, window } = this.framer;
    const { cursor, index } = this.#ledger;
    cursor.set(index - 1, frame.line, window.base + frame.start, frame.key, frame.origin);
  }

  /** The framed item, before which so many are `waiting` to be counted. */
  written(waiting: number): Written {
    const { frame, window } = this.framer;
    const { key, origin } = frame;
    const { parsed, input: value } = this.validator;
    const index = this.#ledger.index + waiting;
    const position: ItemPosition = { index, line: frame.line, offset: window.base + frame.start };
    if (key !== undefined) position.key = key;
    if (this.#framing.namesPaths) position.path = pathTo(origin, index, key);
    const mayGoOn = this.framer.mayGoOn?.() === true;
    return { position, origin, anchors: frame.joined?.anchors, bytes: frame.bytesIn(window), parsed, value, mayGoOn };
  }

  /** For an item that is still in the window: where its text stood in the input. */
  anchorsOf({ position: { line, offset }, anchors }: Written): readonly Anchor[] {
    const { window } = this.framer;
    return anchors ?? [{ ...window.spot(offset - window.base, line), at: 0 }];
  }

  /** Whether `JSON.stringify` needs no help with any item so far. */
  get areOnlyJson(): boolean {
    this.#areOnlyJson ??= [...this.#validators.values()].every(({ givesOnlyJson }) => givesOnlyJson);
    return this.#areOnlyJson;
  }

  get areShallow(): boolean {
    return this.#framing.settings.maxDepth <= SHALLOW;
  }

  /** How much of the text has been gone through, which is less than has been read. */
  get progress(): { bytes: number; lineEnds: number } {
    const { base, at, line } = this.framer.window;
    return { bytes: base + at, lineEnds: line - 1 };
  }

  #useSchema(item: Node): void {
    const { engine, key, settings } = this.#framing;
    if (!this.#validators.has(item)) {
      const validating = { framer: this.framer, item, key, wanted: this.#wanted, maxDepth: settings.maxDepth };
      this.#validators.set(item, engine.validatorFor(validating));
      this.#areOnlyJson = undefined;
    }
    this.validator = this.#validators.get(item) as ItemValidator;
    this.#steer();
  }

  #steer(): void {
    if (this.#batch) this.validator.steer(this.#batch, this.#ledger.unique, this.#leftToSkip > 0);
  }
}
