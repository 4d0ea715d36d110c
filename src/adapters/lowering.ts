import { type Node, UNKNOWN } from '../schema/node.js';
import { once } from '../schema/values.js';
import { readAll } from './graph.js';
import type { Library, Part, Reading } from './library.js';
import { ANYTHING, keepsText } from './nodes.js';

/**
 * Cuts a schema in two. The pure part is a description. The rest is a schema of the library, in which the parts that are
 * done pass everything, so that the library itself calls the user's functions and words their issues.
 */
export class Lowering<S extends object> {
  readonly #library: Library<S>;
  readonly #readings: Map<S, Reading<S> | undefined>;
  readonly #impure = new Set<S>();
  readonly #rests = new Map<S, S>();

  constructor(library: Library<S>, root: S) {
    this.#library = library;
    this.#readings = readAll(library, root);
    const parents = new Map<S, S[]>();
    for (const [schema, reading] of this.#readings) {
      if (!reading || reading.callsUser || reading.isOutline) this.#impure.add(schema);
      for (const part of reading?.parts ?? []) parents.get(part)?.push(schema) ?? parents.set(part, [schema]);
    }
    for (const schema of this.#impure) for (const parent of parents.get(schema) ?? []) this.#impure.add(parent);
  }

  get callsUser(): boolean {
    return [...this.#readings.values()].some((reading) => !reading || reading.callsUser);
  }

  isPure(schema: S): boolean {
    return !this.#impure.has(schema);
  }

  readonly pure = this.#describer((schema) => this.#lowerable(schema), ANYTHING);

  /** Where the parts are, whoever runs them. */
  readonly outline = this.#describer((schema) => this.#readings.get(schema), UNKNOWN);

  rest(schema: S): S {
    const reading = this.#lowerable(schema);
    if (!reading) return schema;
    const { parts = [], rebuild } = reading;
    const rebuilt = (): S =>
      (rebuild as NonNullable<typeof rebuild>)(
        parts.map((part) => this.rest(part)),
        parts.map((part) => this.#part(this.pure, part)),
      );
    const rest =
      this.#rests.get(schema) ?? this.#library.standIn(schema, this.isPure(schema) ? undefined : once(rebuilt));
    this.#rests.set(schema, rest);
    return rest;
  }

  #lowerable(schema: S): Reading<S> | undefined {
    const reading = this.#readings.get(schema);
    if (this.isPure(schema)) return reading;
    if (!reading?.rebuild || reading.isOutline) return undefined;
    const { key, mustBePure = [] } = reading;
    const keepsKeys = !key || (this.isPure(key) && keepsText(this.pure(key)));
    return keepsKeys && mustBePure.every((part) => this.isPure(part)) ? reading : undefined;
  }

  #part(describe: (schema: S) => Node, schema: S): Part {
    return { node: describe(schema), isPure: this.isPure(schema) };
  }

  #describer(readingOf: (schema: S) => Reading<S> | undefined, otherwise: Node): (schema: S) => Node {
    const nodes = new Map<S, Node>();
    const describe = (schema: S): Node => {
      const known = nodes.get(schema);
      if (known) return known;
      // What a part gets that leads back here.
      nodes.set(schema, { kind: 'lazy', resolve: () => describe(schema) });
      const reading = readingOf(schema);
      const node = reading?.node((reading.parts ?? []).map((part) => this.#part(describe, part))) ?? otherwise;
      nodes.set(schema, node);
      return node;
    };
    return describe;
  }
}
