// The options of a large choice would fill a shared place with thousands of slots, and most of them never occur.
import type { Shape } from '../../scan/shape.js';
import type { Node } from '../../schema/node.js';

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
  readonly options: { readonly node: Node; readonly place: Place }[] = [];
  readonly #places: Planner<Place>;
  readonly #describers: (() => Node)[];
  readonly #tags: string[];
  readonly #shapes: Map<string, Shape | undefined>;
  readonly #met = new Set<number>();
  /** Whether its readers build, only check, or both. */
  readonly #modes = new Set<boolean>();

  constructor(places: Planner<Place>, { key, describers }: Node<'tagged'>, shape: Shape) {
    const byText = new Map([...(describers ?? [])].map(([tag, describe]) => [String(tag), describe]));
    this.#places = places;
    this.#tags = [...byText.keys()];
    this.#describers = [...byText.values()];
    this.#shapes = new Map(this.#tags.map((tag) => [tag, undefined]));
    shape.choice = { key, options: this.#shapes };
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
    this.#places.backlog.plans.push((makeReader) => {
      const node = this.#describers[number]();
      const place = this.options[number]?.place ?? this.#places.of([node]);
      this.options[number] = { node, place };
      this.#shapes.set(this.#tags[number], place.shape);
      for (const builds of this.#modes) makeReader(node, place, builds);
    });
  }
}
