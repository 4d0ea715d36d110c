import { builderFor, type ItemBuilder, keyReaderFor, skipperFor } from '../../compile/item-builders.js';
import { mayCallUser } from '../../compile/plan/split.js';
import { givesOnlyJson } from '../../compile/plan/traits.js';
import type { KeyReader } from '../../compile/read/keys.js';
import { parsedValidatorFor } from '../../compile/value-validators.js';
import { Task } from '../../scan/layout.js';
import { MAY_BE_ROUNDED } from '../../schema/digits.js';
import { Deferred } from '../../schema/interpret/interpret.js';
import { parserOf } from '../../schema/interpret/interpreter.js';
import type { Parser } from '../../schema/interpret/run.js';
import { type Node, UNKNOWN } from '../../schema/node.js';
import { GIVE_BACK, INVALID, Unfinished } from '../../schema/signals.js';
import { ItemValidator, settingsFor, type Validating } from '../../stream/pump/item-validator.js';
import type { UniqueValues } from '../../stream/unique/unique-values.js';
import type { TapeBatch } from './batch.js';

/** Finishes the items that the tape's readers have begun, and leaves the others to the plain way. */
export class TapeValidator extends ItemValidator {
  readonly #item: Node;
  readonly #key: Node | undefined;
  readonly #task: Task;
  /** Absent where there is no scanner. */
  readonly #builder: ItemBuilder | undefined;
  /** For a record whose keys need no interpreter. */
  readonly #keys: KeyReader | undefined;
  #batch: TapeBatch | undefined;
  /** Stands in for the builder where there is no scanner, or the item is in pieces. */
  #forParsed: { shortcut: ReturnType<typeof parsedValidatorFor> } | undefined;
  #keepsInput: boolean | undefined;
  #givesOnlyJson: boolean | undefined;
  /** For whichever item is framed. They serve item after item, until one needs its digits. */
  #settings = settingsFor(() => this.text());

  constructor(validating: Validating) {
    super(validating, parserOf);
    const { item, key, wanted } = validating;
    const builder = builderFor(item, wanted !== 'verdicts');
    this.#item = item;
    this.#key = key;
    this.#task = wanted === 'verdicts' ? Task.Check : wanted === 'json' && !key ? Task.Copy : Task.Note;
    this.#builder = builder;
    this.#keys = key && builder && keyReaderFor(key);
    this.isPure = builder !== undefined && !builder.rest && (!key || this.#keys !== undefined);
    this.batchIsAll = this.isPure && !key;
  }

  override get givesOnlyJson(): boolean {
    this.#givesOnlyJson ??= givesOnlyJson(this.#item) && (!this.#key || givesOnlyJson(this.#key));
    return this.#givesOnlyJson;
  }

  override steer(batch: TapeBatch, unique: UniqueValues | undefined, skips: boolean): void {
    const builder = skips ? skipperFor(this.#item) : this.#builder;
    this.#batch = batch;
    if (builder) batch.use(builder, this.#keys, skips ? undefined : unique, skips ? Task.Note : this.#task);
  }

  protected override decide(): unknown {
    const { value } = this.framer.frame;
    if (value === GIVE_BACK || value === INVALID) {
      this.#batch?.noteParsed();
      return super.decide();
    }
    this.compiled = this.#builder?.isCompiled === true;
    return value instanceof Unfinished
      ? this.#finish(this.#builder?.rest, value.value)
      : this.#finish(undefined, value);
  }

  protected override decideOn(text: string, input: unknown): unknown {
    if (!this.#builder || this.framer.frame.joined) {
      this.#forParsed ??= { shortcut: parsedValidatorFor(this.#item) };
      const { shortcut } = this.#forParsed;
      // Only the interpreter can see the digits of a large integer.
      const value = shortcut && !MAY_BE_ROUNDED.test(text) ? shortcut.read(input) : GIVE_BACK;
      if (value !== GIVE_BACK) {
        this.compiled = !shortcut?.isInterpreted;
        return this.#finish(shortcut?.rest, value);
      }
    }
    this.#keepsInput ??= !mayCallUser(this.#item);
    if (this.#keepsInput) this.input = input;
    return this.interpretWhole(text, input);
  }

  #finish(rest: Parser | undefined, value: unknown): unknown {
    if (rest && this.needsWhole) this.#batch?.noteParsed();
    if (rest) return this.needsWhole ? this.interpretWhole(this.text()) : this.#interpretRest(rest, value);
    if (!this.parseKey) return value;
    const key = this.#keys ? this.#keys.read(this.framer.frame.key as string) : GIVE_BACK;
    return key === GIVE_BACK ? this.#interpretRest(parserOf(UNKNOWN), value) : [key, value];
  }

  #interpretRest(rest: Parser, value: unknown): unknown {
    const { digits } = this.#settings;
    try {
      const outcome = this.attempt(rest, value, this.#settings, true);
      // By the time that an async step asks for digits, the window has moved on.
      if (outcome instanceof Deferred) digits.keepText();
      return outcome;
    } catch (error) {
      this.noteRestart(error);
      return this.interpretWhole(this.text());
    } finally {
      if (digits.hasText) this.#settings = settingsFor(() => this.text());
    }
  }
}
