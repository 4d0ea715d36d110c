// The schemas that may see one value share a place, and so one shape: a union's options read the same slots.
import { Slot, Want } from '../../scan/layout.js';
import { Shape } from '../../scan/shape.js';
import { childrenOf, fieldOf, type Node } from '../../schema/node.js';
import { Backlog, LargeChoice, largeChoiceIn } from './choice.js';
import { EndlessSchema } from './graph.js';

type Container = Node<'object' | 'record' | 'array' | 'tuple' | 'tagged'>;

const HOLDERS = ['object', 'record', 'array', 'tuple'];
// Recursive options can meet in exponentially many combinations.
const MAX_MERGED_PLACES = 5000;
const MAX_WORDS = 1000;
const MAX_LAYERS = 100_000;
const UNWANTED = new Shape();
const NO_KEYS: ReadonlyMap<string, number> = new Map();

/** Adds the nodes that are handed the slot of `node`'s own value. With `choices`, large ones go there unopened. */
function addLayers(node: Node, found: Set<Node>, choices?: Set<Node<'tagged'>>): void {
  if (found.has(node)) return;
  if (found.add(node).size > MAX_LAYERS) throw new EndlessSchema();
  if (HOLDERS.includes(node.kind) || node.kind === 'map' || node.kind === 'set') return;
  const choice = choices && largeChoiceIn(node);
  if (choice) choices.add(choice);
  const unopened = choice && new Set(childrenOf(choice));
  for (const layer of node.kind === 'pipe' ? [node.from] : childrenOf(node)) {
    if (!unopened?.has(layer)) addLayers(layer, found, choices);
  }
}

/** A large choice stays unopened unless another schema wants to see the same object. */
function containersOf(schemas: readonly Node[]): { nodes: Container[]; choice?: Node<'tagged'> } {
  const [layers, choices] = [new Set<Node>(), new Set<Node<'tagged'>>()];
  for (const schema of schemas) addLayers(schema, layers, choices);
  const [choice] = choices;
  if (!choice) return { nodes: [...layers].filter(isContainer) };
  const nodes = [...new Set([...layers, ...choices])].filter(isContainer);
  if (nodes.every((node) => node === choice || node.kind === 'array' || node.kind === 'tuple'))
    return { nodes, choice };
  layers.clear();
  for (const schema of schemas) addLayers(schema, layers);
  return { nodes: [...layers].filter(isContainer) };
}

const isScalar = (node: Node): boolean =>
  'coerce' in node || node.kind === 'enum' || node.kind === 'literal' || ('inner' in node && isScalar(node.inner));

const isContainer = (node: Node): node is Container => HOLDERS.includes(node.kind) || node.kind === 'tagged';

function extrasOf(node: Container): Node[] {
  if (node.kind === 'record') return [node.value];
  return node.kind === 'object' && typeof node.extras !== 'string' ? [node.extras] : [];
}

function keysOf(node: Container): string[] {
  if (node.kind === 'tagged') return [node.key];
  return node.kind === 'object' ? node.fields.map(([key]) => key) : [];
}

/** Its shape starts out wanting nothing, and gains what the readers ask of it. */
export class Place {
  readonly shape = new Shape();
  /** The number of the slot for each key that any of the objects here has. */
  readonly keys: ReadonlyMap<string, number>;
  /** Set if the objects here get the places of its options. */
  readonly choice: LargeChoice<Place> | undefined;
  readonly #places: Places;
  readonly #nodes: readonly Container[];
  readonly #fields: Place[] = [];
  #element: Place | undefined;
  #extras: Place | undefined;

  constructor(places: Places, nodes: readonly Container[], choice?: Node<'tagged'>) {
    this.#places = places;
    this.#nodes = nodes;
    this.keys = NO_KEYS;
    this.choice = choice && new LargeChoice<Place>(places, choice, this.shape);
    if (nodes.length === 0) return;
    const [keys, shapes] = [new Map<string, number>(), new Map<string, Shape>()];
    for (const key of nodes.flatMap(keysOf)) {
      if (!keys.has(key)) keys.set(key, keys.size);
      shapes.set(key, UNWANTED);
    }
    this.keys = keys;
    this.shape.fields = shapes;
  }

  get isMerged(): boolean {
    return this.#nodes.length > 1;
  }

  want(wants: Want): void {
    this.shape.wants |= wants;
  }

  /** Has the scanner give this string a number, unless it has too many. */
  addWord(text: string): void {
    const words = this.shape.words.size > 0 ? (this.shape.words as Map<string, number>) : new Map<string, number>();
    if (!words.has(text) && words.size < MAX_WORDS) this.shape.words = words.set(text, words.size + 1);
  }

  /** Of a field's slot, from the first. */
  offsetOf(key: string): number {
    return Slot.Size * (this.keys.get(key) as number);
  }

  field(key: string): Place {
    const number = this.keys.get(key) as number;
    if (this.#fields[number]) return this.#fields[number];
    const schemas: Node[] = [];
    for (const node of this.#nodes) {
      const field = node.kind === 'object' && fieldOf(node, key);
      if (field) schemas.push(field);
      else schemas.push(...extrasOf(node));
    }
    const place = this.#places.of(schemas);
    this.#fields[number] = place;
    (this.shape.fields as Map<string, Shape>).set(key, place.shape);
    return place;
  }

  element(): Place {
    this.#element ??= this.#places.of(
      this.#nodes.flatMap((node) => (node.kind === 'array' || node.kind === 'tuple' ? childrenOf(node) : [])),
    );
    this.shape.element = this.#element.shape;
    return this.#element;
  }

  /** The place of the other members' values. Asking for it makes the scanner list the members in order. */
  extras(needsKeys: boolean): Place {
    this.#extras ??= this.#places.of(this.#nodes.flatMap(extrasOf));
    this.shape.extras ??= { key: new Shape(), value: this.#extras.shape };
    this.shape.extras.key.wants |= needsKeys ? Want.Text | Want.Repeats : Want.Text;
    return this.#extras;
  }
}

export class Places {
  readonly backlog = new Backlog<Place>();
  readonly #serials = new Map<Node, number>();
  readonly #known = new Map<string, Place>();
  #merged = 0;

  /** The same containers get the same place, which is how a recursive schema gets a finite shape. */
  of(schemas: readonly Node[]): Place {
    // Scalars share nothing, since whether strings repeat differs from field to field.
    if (schemas.every(isScalar)) return new Place(this, []);
    const { nodes, choice } = containersOf(schemas);
    if (nodes.length === 0) return new Place(this, nodes);
    for (const node of nodes) if (!this.#serials.has(node)) this.#serials.set(node, this.#serials.size);
    const name = `${nodes.map((node) => this.#serials.get(node)).sort()}${choice ? '?' : ''}`;
    let place = this.#known.get(name);
    if (!place) {
      place = new Place(this, nodes, choice);
      if (place.isMerged && ++this.#merged > MAX_MERGED_PLACES) throw new EndlessSchema();
      this.#known.set(name, place);
    }
    return place;
  }
}
