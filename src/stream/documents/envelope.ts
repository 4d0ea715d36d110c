import { decodeUtf8 } from '../../scan/text.js';
import type { Spot } from '../../scan/window.js';
import { ValError } from '../../schema/error.js';
import { interpret, Rejection, rejectionOf, whenKnown } from '../../schema/interpret/interpret.js';
import type { Parser } from '../../schema/interpret/run.js';
import type { PathKey } from '../../schema/issues.js';
import { fieldOf, type Node, UNKNOWN } from '../../schema/node.js';
import { StreamFailure } from '../errors.js';
import type { Recorder } from '../framing/walk.js';
import { settingsFor } from '../pump/item-validator.js';
import { type TextLimits, Transcript } from './transcript.js';

/** The schema of the part under `step`, or nothing if `node` is sure to drop that part unseen. */
function partOf(node: Node, step: PathKey): Node | undefined {
  if (node.kind === 'lazy') return partOf(node.resolve(), step);
  if (node.kind === 'array') return node.element;
  if (node.kind === 'object' && typeof step === 'string') {
    return fieldOf(node, step) ?? (node.extras === 'strip' ? undefined : UNKNOWN);
  }
  return 'inner' in node && node.kind !== 'preprocess' && node.kind !== 'catch' ? partOf(node.inner, step) : UNKNOWN;
}

/** The schema of one of these options. */
export interface Surrounding {
  readonly name: 'envelope' | 'header';
  readonly schema: Node;
  readonly parser: Parser;
  /** Set for the schema of a whole document, which is to see each collection, empty. It takes them out of the output. */
  readonly trim?: ((output: unknown) => unknown) | undefined;
}

/** What stands around a collection, or before it, written down as it goes by. It leaves out what the schema would drop. */
export class Envelope implements Recorder {
  readonly name: Surrounding['name'];
  readonly #parser: Parser;
  readonly #trim: Surrounding['trim'];
  readonly #transcript: Transcript;
  /** For each open container its schema, unless it is left out. */
  readonly #levels: (Node | undefined)[] = [];
  /** The same for the value that comes next. */
  #next: Node | undefined;

  constructor({ name, schema, parser, trim }: Surrounding, limits: TextLimits) {
    this.name = name;
    this.#parser = parser;
    this.#trim = trim;
    this.#next = schema;
    this.#transcript = new Transcript(name, limits);
  }

  entry(step: PathKey, isCollection: boolean): void {
    const around = this.#levels.at(-1);
    // The collection's key is left out. In an array it stays, empty, so that later indexes hold.
    const isLeftOut = isCollection && typeof step === 'string' && !this.#trim;
    this.#next = around && !isLeftOut ? partOf(around, step) : undefined;
    this.#kept?.entry(step);
  }

  open(bracket: string, spot: Spot): void {
    this.#kept?.open(bracket, spot);
    this.#levels.push(this.#next);
  }

  close(bracket: string): void {
    this.#next = this.#levels.pop();
    this.#kept?.close(bracket);
  }

  copy(bytes: Uint8Array, depth: number): void {
    this.#kept?.copy(bytes, depth);
  }

  /** Validates what it has heard of so far, and hands the output to `use`. */
  async validate(use: (value: unknown) => void): Promise<void> {
    this.#refuseFlaw();
    const { bytes } = this.#transcript.text;
    const text = decodeUtf8(bytes, 0, bytes.length) + this.#transcript.closers;
    await whenKnown(interpret(this.#parser, JSON.parse(text), settingsFor(text)), (outcome) => {
      if (outcome instanceof Rejection) throw this.#failure(outcome);
      use(this.#trim ? this.#trim(outcome) : outcome);
    });
  }

  get #kept(): Transcript | undefined {
    this.#refuseFlaw();
    return this.#next && this.#transcript;
  }

  #refuseFlaw(): void {
    const { flaw } = this.#transcript;
    if (flaw) throw this.#failure(rejectionOf(flaw));
  }

  #failure(rejection: Rejection): StreamFailure {
    const cause = new ValError(rejection.issues());
    return new StreamFailure('envelope', `The ${this.name} is invalid: ${cause.message}`, { cause });
  }
}
