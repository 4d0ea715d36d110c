// The options of a large choice would fill a shared place with thousands of slots, and most of them never occur.
import type { Shape } from '../../scan/shape.js';
import type { Primitive } from '../../schema/issues.js';
import { memo } from '../../schema/memo.js';
import { childrenOf, type Node } from '../../schema/node.js';
import { layersOf } from './graph.js';
import { candidatesFor } from './unions.js';

const MOST_SHARING_OPTIONS = 32;
const MOST_SHARED_KEYS = 64;

const keysOf = (option: Node): string[] =>
  layersOf(option).flatMap((layer) => (layer.kind === 'object' ? layer.fields.map(([key]) => key) : []));

const largeChoiceOf = /* @__PURE__ */ memo((node: Node<'tagged' | 'union'>): Node<'tagged'> | undefined => {
  const [choice, rival] = node.kind === 'union' ? candidatesFor(node, 'object') : [node];
  if (choice?.kind !== 'tagged' || rival) return undefined;
  if (choice.describers) return choice;
  const options = childrenOf(choice);
  const keys = new Set<string>();
  const hasManyKeys = (option: Node): boolean => keysOf(option).some((key) => keys.add(key).size > MOST_SHARED_KEYS);
  return options.length > MOST_SHARING_OPTIONS && options.some(hasManyKeys) ? choice : undefined;
});

/** The large choice that decides on all of `node`'s objects, if there is one. */
export function largeChoiceIn(node: Node): Node<'tagged'> | undefined {
  if (node.kind === 'tagged') return node.options.size > MOST_SHARING_OPTIONS ? largeChoiceOf(node) : undefined;
  const mayBe = node.kind === 'union' && !node.defers && node.options.length > MOST_SHARING_OPTIONS;
  return mayBe ? largeChoiceOf(node) : undefined;
}

export interface Option<Place> {
  readonly node: Node;
  readonly place: Place;
  /** The choice of this option alone. The scanner goes by an object's first tag, and the last one counts. */
  readonly only: Node<'tagged'>;
}

/** What the large choices of one schema have met since its shape was last packed. */
export class Backlog<Place> {
  /** How often the scanner had no shape for an option. */
  misses = 0;
  readonly plans: ((makeReader: (node: Node, place: Place, builds: boolean) => void) => void)[] = [];
}

interface Planner<Place> {
  readonly backlog: Backlog<Place>;
  of(schemas: readonly Node[]): Place;
}

/** Gives each option a place of its own, once its tag has been met. They are numbered as the scanner reports them. */
export class LargeChoice<Place extends { readonly shape: Shape }> {
  readonly options: Option<Place>[] = [];
  readonly #places: Planner<Place>;
  readonly #node: Node<'tagged'>;
  readonly #tags: Primitive[];
  readonly #shapes: Map<string, Shape | undefined>;
  readonly #met = new Set<number>();
  /** Whether its readers build, only check, or both. */
  readonly #modes = new Set<boolean>();

  constructor(places: Planner<Place>, node: Node<'tagged'>, shape: Shape) {
    const byText = new Map([...node.options.keys()].map((tag) => [String(tag), tag]));
    this.#places = places;
    this.#node = node;
    this.#tags = [...byText.values()];
    this.#shapes = new Map([...byText.keys()].map((text) => [text, undefined]));
    shape.choice = { key: node.key, options: this.#shapes };
  }

  addReader(builds: boolean): void {
    if (this.#modes.has(builds)) return;
    this.#modes.add(builds);
    for (const number of this.#met) this.#plan(number);
  }

  /** The scanner has found this option, and had no shape for it. */
  miss(number: number): void {
    this.#places.backlog.misses++;
    if (this.#met.has(number)) return;
    this.#met.add(number);
    this.#plan(number);
  }

  #plan(number: number): void {
    const tag = this.#tags[number];
    this.#places.backlog.plans.push((makeReader) => {
      this.options[number] ??= this.#optionFor(tag);
      const { only, place } = this.options[number];
      this.#shapes.set(String(tag), place.shape);
      for (const builds of this.#modes) makeReader(only, place, builds);
    });
  }

  #optionFor(tag: Primitive): Option<Place> {
    const { key, options, describers } = this.#node;
    const node = describers?.get(tag)?.() ?? (options.get(tag) as Node);
    const only: Node<'tagged'> = { kind: 'tagged', key, options: new Map([[tag, node]]) };
    return { node, only, place: this.#places.of([only]) };
  }
}
