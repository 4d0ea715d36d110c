import { type Node, UNKNOWN } from '../schema/node.js';
import { calling, keepsScalar } from '../schema/plain.js';
import { once } from '../schema/values.js';
import { readAll } from './graph.js';
import type { Library, Missing, Part, SchemaReading, Sequel } from './library.js';
import { ANYTHING } from './nodes.js';
import { shortcutOf } from './shortcut.js';

function combined(parts: readonly Missing[]): Missing {
  if (parts.includes('calls')) return 'calls';
  return parts.length > 0 && parts.every((part) => part === 'refused') ? 'refused' : 'quiet';
}

/**
 * Cuts a schema in two. The pure part is a description. The rest is a schema of the library, in which the parts that are
 * done pass everything, so that the library itself calls the user's functions and words their issues.
 */
export class Lowering<S extends object> {
  /** Whether running the whole schema may call a function of the user. */
  readonly callsUser: boolean = false;
  readonly makesBigInt: boolean = false;
  readonly #library: Library<S>;
  readonly #readings: Map<S, SchemaReading<S> | undefined>;
  readonly #missing = new Map<S, Missing>();
  readonly #outlined = new Set<S>();
  readonly #impure = new Set<S>();
  readonly #rests = new Map<S, S>();

  constructor(library: Library<S>, root: S) {
    this.#library = library;
    this.#readings = readAll(library, root);
    for (const [schema, reading] of this.#readings) {
      const { isOutline = !reading, calls, fields, makesBigInt } = reading ?? {};
      if (typeof isOutline === 'function' ? isOutline(this.outline) : isOutline) this.#outlined.add(schema);
      const hasWork = calls !== undefined || fields?.some((field) => this.missing(field) === 'calls');
      if (hasWork || this.#outlined.has(schema)) this.#impure.add(schema);
      this.callsUser ||= !reading || calls !== undefined || reading.missing === 'calls';
      this.makesBigInt ||= makesBigInt === true;
    }
    if (this.#impure.size === 0) return;
    const parents = new Map<S, S[]>();
    for (const [schema, reading] of this.#readings) {
      for (const part of reading?.parts ?? []) parents.get(part)?.push(schema) ?? parents.set(part, [schema]);
    }
    for (const schema of this.#impure) for (const parent of parents.get(schema) ?? []) this.#impure.add(parent);
  }

  /** For a value that is present. */
  isPure(schema: S): boolean {
    return !this.#impure.has(schema);
  }

  missing(schema: S): Missing {
    const reading = this.#readings.get(schema);
    if (typeof reading?.missing === 'string' && !reading.calls) return reading.missing;
    const known = this.#missing.get(schema);
    if (known || !reading) return known ?? 'calls';
    // For a part that leads back here.
    this.#missing.set(schema, 'calls');
    const { missing: own, parts = [], calls } = reading;
    const ofParts = typeof own === 'string' ? [] : parts.map((part) => this.missing(part));
    let missing = typeof own === 'string' ? own : (own?.(combined(ofParts)) ?? combined(ofParts));
    if (calls === 'always' || (calls === 'typed' && missing !== 'refused')) missing = 'calls';
    this.#missing.set(schema, missing);
    return missing;
  }

  readonly pure = this.#describer(
    (schema) => this.#lowerable(schema),
    (schema) => ({
      ...ANYTHING,
      calls: 'always',
      leaves: { schema, isKnown: this.#readings.get(schema) !== undefined },
    }),
  );

  /** Where the parts are, whoever runs them. */
  readonly outline = this.#describer(
    (schema) => this.#readings.get(schema),
    () => UNKNOWN,
  );

  rest(schema: S): S {
    const reading = this.#lowerable(schema);
    if (!reading) return this.#library.watched?.(schema) ?? schema;
    const { parts = [], rebuild, restTakesMissing } = reading;
    const rebuilt = (): S =>
      (rebuild as NonNullable<typeof rebuild>)(
        parts.map((part) => this.rest(part)),
        parts.map((part) => this.#part(this.pure, part)),
        (other) => new Lowering(this.#library, other).#asSequel(other),
      );
    const rest =
      this.#rests.get(schema) ??
      (restTakesMissing ? rebuilt() : this.#library.standIn(schema, this.isPure(schema) ? undefined : once(rebuilt)));
    this.#rests.set(schema, rest);
    return rest;
  }

  #asSequel(root: S): Sequel {
    const readings = [...this.#readings.values()];
    // A single value gains nothing. Some versions of a record go over symbols and hidden keys, which are costly to look for.
    const gains = readings.length > 2 && !readings.some((reading) => reading?.key);
    const isWhole = this.isPure(root) && !this.callsUser && !this.makesBigInt;
    return { callsUser: this.callsUser, shortcut: gains && isWhole ? shortcutOf(this.pure(root)) : undefined };
  }

  #lowerable(schema: S): SchemaReading<S> | undefined {
    const reading = this.#readings.get(schema);
    if (this.isPure(schema)) return reading;
    if (!reading?.rebuild || this.#outlined.has(schema)) return undefined;
    const { key, mustBePure = [] } = reading;
    const keepsKeys = !key || (this.isPure(key) && keepsScalar(this.pure(key)));
    return keepsKeys && mustBePure.every((part) => this.isPure(part)) ? reading : undefined;
  }

  #part(describe: (schema: S) => Node, schema: S): Part {
    return {
      node: describe(schema),
      isPure: describe === this.outline || this.isPure(schema),
      missing: this.missing(schema),
    };
  }

  #describer(
    readingOf: (schema: S) => SchemaReading<S> | undefined,
    otherwise: (schema: S) => Node,
  ): (schema: S) => Node {
    const nodes = new Map<S, Node>();
    const describe = (schema: S): Node => {
      const known = nodes.get(schema);
      if (known) return known;
      const reading = readingOf(schema);
      // What a part gets that leads back here.
      if (reading?.parts) nodes.set(schema, { kind: 'lazy', resolve: () => describe(schema) });
      const bare = reading?.node((reading.parts ?? []).map((part) => this.#part(describe, part))) ?? otherwise(schema);
      const node = reading?.calls ? calling(bare, reading.calls) : bare;
      nodes.set(schema, node);
      return node;
    };
    return describe;
  }
}
