import { builderFor, type ItemBuilder, skipperFor } from '../compile/compiler.js';
import { givesOnlyJson } from '../compile/plan/traits.js';
import { Task } from '../scan/layout.js';
import type { Node } from '../schema/node.js';
import { type Cursor, pathTo } from './cursor.js';
import type { ItemPosition } from './errors.js';
import { Step } from './framing/frame.js';
import type { Framer, FramingSetup } from './framing/framer.js';
import type { Anchor } from './framing/joined-text.js';
import { ItemValidator } from './item-validator.js';
import type { StreamSettings } from './options.js';
import type { Plan } from './plan.js';
import type { Written } from './rejects.js';
import type { UniqueValues } from './unique/unique-values.js';

/** What the consumer needs of the valid items. Unless that is `'items'`, one may be hollow, or AS_WRITTEN. */
export type Wanted = 'items' | 'json' | 'verdicts';

/** No runtime's `JSON.stringify` runs out of stack at this depth. */
const SHALLOW = 512;

/** The items in the window, one at a time, each with the validator of its schema. `count` is always of the items since the skipped ones. */
export class FramedItems {
  readonly framer: Framer;
  validator: ItemValidator;
  /** Whether an item can be known to be valid without a call to a function of the user. */
  isPure = false;
  /** Whether what the builder gives is the finished item. */
  builderIsAll = false;
  /** How many items `skipItems` has passed over. */
  skipped = 0;
  readonly #plan: Plan;
  readonly #settings: StreamSettings;
  readonly #builds: boolean;
  readonly #task: Task;
  readonly #unique: UniqueValues | undefined;
  readonly #validators = new Map<Node, ItemValidator>();
  /** Stands in for the builder while items are skipped. */
  #skipper: ItemBuilder | undefined;
  #areOnlyJson: boolean | undefined;

  constructor(
    plan: Plan,
    settings: StreamSettings,
    wanted: Wanted,
    more: Pick<FramingSetup, 'isMidFile' | 'newColumns'>,
    unique: UniqueValues | undefined,
  ) {
    const { maxItemBytes, maxDepth, skipItems } = settings;
    const builds = wanted !== 'verdicts';
    const builder = builderFor(plan.item, builds);
    this.#task = !builds ? Task.Check : wanted === 'json' && !plan.key ? Task.Copy : Task.Note;
    this.#plan = plan;
    this.#settings = settings;
    this.#builds = builds;
    this.#unique = unique;
    this.framer = plan.makeFramer({
      isMidFile: more.isMidFile,
      newColumns: more.newColumns,
      maxItemBytes,
      maxDepth,
      builder,
      useSchema: (item) => this.#useSchema(item),
    });
    if (skipItems > 0) this.#skipper = skipperFor(plan.item);
    this.validator = this.#useSchema(plan.item);
  }

  /** Frames the next item. */
  next(holdsWindow: boolean): Step {
    const { framer } = this;
    if (!framer.batch?.isReady) return framer.next(holdsWindow);
    framer.frame.value = framer.batch.take();
    framer.frame.flaw = undefined;
    return Step.Item;
  }

  /** Passes over the framed item and those after it, as far as they are to be skipped. Gives whether it was one. */
  skip(): boolean {
    const { batch } = this.framer;
    const { skipItems } = this.#settings;
    if (this.skipped >= skipItems) return false;
    this.skipped++;
    if (batch?.isReady) this.skipped += batch.passValid(skipItems - this.skipped, this.skipped);
    if (this.skipped < skipItems) return true;
    this.#skipper = undefined;
    if (this.validator.builder) batch?.use(this.validator.builder, this.validator.keys, this.#unique, this.#task);
    return true;
  }

  /** Sets the cursor to the framed item. */
  mark(cursor: Cursor, count: number): void {
    const { frame, window } = this.framer;
    cursor.set(this.skipped + count, frame.line, window.base + frame.start, frame.key, frame.origin);
  }

  written(count: number): Written {
    const { frame, window } = this.framer;
    const { key, origin } = frame;
    const { parsed, input: value } = this.validator;
    const index = this.skipped + count;
    const position: ItemPosition = { index, line: frame.line, offset: window.base + frame.start };
    if (key !== undefined) position.key = key;
    if (this.#plan.namesPaths) position.path = pathTo(origin, index, key);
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
    const { key } = this.#plan;
    this.#areOnlyJson ??= [...this.#validators.keys()].every(givesOnlyJson) && (!key || givesOnlyJson(key));
    return this.#areOnlyJson;
  }

  get areShallow(): boolean {
    return this.#settings.maxDepth <= SHALLOW;
  }

  /** How much of the text has been gone through, which is less than has been read. */
  get progress(): { bytes: number; lineEnds: number } {
    const { base, at, line } = this.framer.window;
    return { bytes: base + at, lineEnds: line - 1 };
  }

  #useSchema(item: Node): ItemValidator {
    const { key } = this.#plan;
    const validator =
      this.#validators.get(item) ??
      new ItemValidator(this.framer, item, key, builderFor(item, this.#builds), this.#settings.maxDepth);
    if (!this.#validators.has(item)) this.#areOnlyJson = undefined;
    this.#validators.set(item, validator);
    this.validator = validator;
    this.isPure = validator.builder !== undefined && !validator.builder.rest && (!key || validator.keys !== undefined);
    this.builderIsAll = this.isPure && !key;
    const builder = this.#skipper ?? validator.builder;
    if (builder)
      this.framer.batch?.use(
        builder,
        validator.keys,
        this.#skipper ? undefined : this.#unique,
        this.#skipper ? Task.Note : this.#task,
      );
    return validator;
  }
}
