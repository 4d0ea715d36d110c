import { decodeUtf8 } from '../scan/text.js';
import { whenKnown } from '../schema/builders/results.js';
import { ValError } from '../schema/error.js';
import { interpret, parserOf, Rejection, rejectionOf } from '../schema/interpret/interpreter.js';
import type { PathKey } from '../schema/issues.js';
import { fieldOf, type Node, UNKNOWN } from '../schema/node.js';
import { StreamFailure } from './errors.js';
import type { Recorder } from './framing/document.js';
import { tooDeep, tooLarge } from './framing/flaws.js';
import { settingsFor } from './item-validator.js';

const encoder = new TextEncoder();

/** The schema of the part under `step`, or nothing if `node` is sure to drop that part unseen. */
function partOf(node: Node, step: PathKey): Node | undefined {
  if (node.kind === 'lazy') return partOf(node.resolve(), step);
  if (node.kind === 'array') return node.element;
  if (node.kind === 'object' && typeof step === 'string') {
    return fieldOf(node, step) ?? (node.extras === 'strip' ? undefined : UNKNOWN);
  }
  return 'inner' in node && node.kind !== 'preprocess' && node.kind !== 'catch' ? partOf(node.inner, step) : UNKNOWN;
}

function failure(rejection: Rejection): StreamFailure {
  const cause = new ValError(rejection.issues());
  return new StreamFailure('envelope', `The envelope is invalid: ${cause.message}`, { cause });
}

/** The document without its collection, written down as it goes by and validated at the end. */
export class Envelope implements Recorder {
  value: unknown;
  readonly #schema: Node;
  readonly #limits: { maxItemBytes: number; maxDepth: number };
  /** The open containers. One that the schema drops has no node. */
  readonly #levels: { node: Node | undefined; isEmpty: boolean }[] = [];
  /** The schema of the value that comes next. */
  #next: Node | undefined;
  #bytes = new Uint8Array(256);
  #length = 0;

  constructor(schema: Node, limits: { maxItemBytes: number; maxDepth: number }) {
    this.#schema = schema;
    this.#next = schema;
    this.#limits = limits;
  }

  entry(step: PathKey): void {
    const level = this.#levels[this.#levels.length - 1];
    this.#next = level.node && partOf(level.node, step);
    this.#write(`${level.isEmpty ? '' : ','}${typeof step === 'string' ? `${JSON.stringify(step)}:` : ''}`);
    level.isEmpty &&= !this.#next;
  }

  open(bracket: string): void {
    this.#write(bracket);
    this.#levels.push({ node: this.#next, isEmpty: true });
  }

  close(bracket: string): void {
    this.#next = this.#levels.pop()?.node;
    this.#write(bracket);
  }

  copy(bytes: Uint8Array, depth: number): void {
    if (!this.#next) return;
    const { maxItemBytes, maxDepth } = this.#limits;
    const length = this.#length + bytes.length;
    if (length > maxItemBytes) throw failure(rejectionOf(tooLarge('envelope', maxItemBytes)));
    if (this.#levels.length + depth > maxDepth) throw failure(rejectionOf(tooDeep('envelope', maxDepth)));
    if (length > this.#bytes.length) {
      const larger = new Uint8Array(Math.min(2 * length, maxItemBytes));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes.set(bytes, this.#length);
    this.#length = length;
  }

  /** Sets `value`, or throws. */
  async validate(): Promise<void> {
    const text = decodeUtf8(this.#bytes, 0, this.#length);
    await whenKnown(interpret(parserOf(this.#schema), JSON.parse(text), settingsFor(text)), (outcome) => {
      if (outcome instanceof Rejection) throw failure(outcome);
      this.value = outcome;
    });
  }

  #write(text: string): void {
    if (this.#next) this.copy(encoder.encode(text), 0);
  }
}
