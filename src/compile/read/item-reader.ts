import { Item } from '../../scan/layout.js';
import type { Tape } from '../../scan/tape.js';
import type { Kind, Node } from '../../schema/node.js';
import { GIVE_BACK, INVALID, Unfinished } from '../../schema/signals.js';
import { nodesLeadingTo } from '../plan/graph.js';
import { MAX_PASSES } from '../plan/passes.js';
import type { Place } from '../plan/places.js';
import { isCertain } from '../plan/traits.js';
import { arrayReaders } from './arrays.js';
import { attemptReader } from './attempts.js';
import { choiceReaders } from './choices.js';
import { objectReaders } from './objects.js';
import type { Later, Read, Readers, TapeReading } from './reading.js';
import { scalarReaders } from './scalars.js';
import { handsOn, interpretedReader, unwrapped, wrapperReaders } from './wrappers.js';

const READERS: Partial<Readers<Kind>> = {
  ...scalarReaders,
  ...objectReaders,
  ...arrayReaders,
  ...choiceReaders,
  ...wrapperReaders,
};

/** Gives a faster reader of the node than its closure, if it has one. It may want nothing more of the scanner. */
export type Generate = (reading: TapeReading, node: Node, place: Place, builds: boolean) => Read | undefined;

/** What has been made for a node at a place, to check or to build. */
class Made<T> {
  readonly #known = new Map<Node, Map<Place, T[]>>();

  get(node: Node, place: Place, builds: boolean, make: () => T): T {
    const places = this.#known.get(node) ?? new Map<Place, T[]>();
    const both = places.get(place) ?? [];
    this.#known.set(node, places.set(place, both));
    both[Number(builds)] ??= make();
    return both[Number(builds)];
  }
}

/** The readers of one schema's items on one tape. */
export class ItemReading implements TapeReading {
  readonly tape: Tape;
  leavesWork = false;
  leavesCalls = false;
  readonly #root: Node;
  readonly #generate: Generate | undefined;
  readonly #readers = new Made<Read>();
  readonly #laters = new Made<Later>();
  readonly #unmade: (() => void)[] = [];
  #unfinished: Set<Node> | undefined;
  #holding: Set<Node> | undefined;
  #lending: Set<Node> | undefined;
  #isInDoubt = false;
  #item = 0;
  #repeated = 0;

  constructor(tape: Tape, root: Node, generate?: Generate) {
    this.tape = tape;
    this.#root = root;
    this.#generate = generate;
  }

  of(node: Node, place: Place, builds: boolean): Read {
    const read = this.#readerOf(unwrapped(node), place, builds);
    if (!handsOn(node)) return read;
    return (slot) => {
      this.leavesWork = true;
      return read(slot);
    };
  }

  #readerOf(node: Node, place: Place, builds: boolean): Read {
    const reader = (READERS[node.kind] ?? interpretedReader) as Readers<Kind>['lazy'];
    if (node.kind in scalarReaders) return reader(this, node as Node<'lazy'>, place, builds);
    return this.#readers.get(node, place, builds, () =>
      node.kind === 'union' && node.defers
        ? attemptReader(this, node, place)
        : (this.#generate?.(this, node, place, builds) ?? reader(this, node as Node<'lazy'>, place, builds)),
    );
  }

  later(node: Node, place: Place, builds: boolean): Later {
    return this.#laters.get(node, place, builds, () => {
      const make = (): Read => {
        later.read = this.of(node, place, builds);
        return later.read;
      };
      const later: Later = { read: (slot) => make()(slot) };
      this.#unmade.push(make);
      return later;
    });
  }

  doubt(): typeof GIVE_BACK {
    this.#isInDoubt = true;
    return GIVE_BACK;
  }

  mayRepeat(slot: number): boolean {
    const { words } = this.tape;
    this.#repeated += this.tape.sizeOf(slot);
    return this.#repeated <= MAX_PASSES * (words[this.#item + Item.End] - words[this.#item + Item.Start]);
  }

  isUnfinished(node: Node): boolean {
    this.#unfinished ??= nodesLeadingTo(this.#root, ({ calls, ifMissing }) => (calls ?? ifMissing) !== undefined);
    return this.#unfinished.has(node);
  }

  holdsInput(node: Node): boolean {
    this.#holding ??= nodesLeadingTo(this.#root, ({ kind }) => kind === 'unknown');
    return this.#holding.has(node);
  }

  lendsInput(node: Node): boolean {
    this.#lending ??= nodesLeadingTo(this.#root, (part) => part.calls !== undefined && this.holdsInput(part));
    return this.#lending.has(node);
  }

  /** Makes the readers that would otherwise wait for their first value. */
  makeAll(): void {
    for (const make of this.#unmade) make();
    this.#unmade.length = 0;
  }

  /** Takes an item's slot, and gives its value, which may be `Unfinished`, GIVE_BACK or, if the item is certain to be invalid, INVALID. */
  itemReader(place: Place, builds: boolean): Read {
    const read = this.of(this.#root, place, builds);
    const refusal = isCertain(this.#root) ? INVALID : GIVE_BACK;
    return (slot) => {
      this.#isInDoubt = false;
      this.leavesWork = this.leavesCalls = false;
      this.#item = slot;
      this.#repeated = 0;
      try {
        const output = read(slot);
        if (this.#isInDoubt) return GIVE_BACK;
        return output === GIVE_BACK ? refusal : this.leavesWork || this.leavesCalls ? new Unfinished(output) : output;
      } catch {
        // The stack is full, an inherited name is frozen, or another library's description is in doubt.
        return GIVE_BACK;
      }
    };
  }
}
