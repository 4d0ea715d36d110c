// This joins a notation to the streams, and so stands above both.
import { errorsOf, type ValidationError, type ValidationResult } from './dialects/interface/errors.js';
import type { InterfaceSchema } from './dialects/interface/schema.js';
import { streamLines } from './stream/calls.js';
import type { StreamOptions } from './stream/options.js';
import type { StreamStats } from './stream/pump.js';
import type { StreamInput } from './stream/source/input.js';

interface Events<T> {
  valid: [data: T];
  invalid: [errors: ValidationError[], input: unknown];
}

type Listeners<T> = { [Name in keyof Events<T>]: Set<(...parameters: Events<T>[Name]) => unknown> };

/** Validates values as they come, and tells its listeners. */
export class LiveValidator<T> {
  readonly #schema: InterfaceSchema<T>;
  readonly #listeners: Listeners<T> = { valid: new Set(), invalid: new Set() };
  readonly #counts = { valid: 0, invalid: 0 };

  constructor(schema: InterfaceSchema<T>) {
    this.#schema = schema;
  }

  on<Name extends keyof Events<T>>(name: Name, listener: (...parameters: Events<T>[Name]) => unknown): this {
    this.#listenersOf(name).add(listener);
    return this;
  }

  off<Name extends keyof Events<T>>(name: Name, listener: (...parameters: Events<T>[Name]) => unknown): this {
    this.#listenersOf(name).delete(listener);
    return this;
  }

  validate(value: unknown): ValidationResult<T> {
    const result = this.#schema.safeParse(value);
    if (result.success) this.#emit('valid', result.data);
    else this.#emit('invalid', result.errors, value);
    return result;
  }

  /** Counts over all calls of `validate` and `consume`. */
  getStats(): { total: number; valid: number; invalid: number } {
    const { valid, invalid } = this.#counts;
    return { total: valid + invalid, valid, invalid };
  }

  /** Validates each line of NDJSON, and waits for listeners that are async. `onError` defaults to `'skip'`. */
  async consume(input: StreamInput, options: StreamOptions = {}): Promise<StreamStats> {
    const items = streamLines(this.#schema, input, {
      ...options,
      onError: options.onError ?? 'skip',
      onInvalid: async (item) => {
        const value = item.rawValue === undefined ? item.text : item.rawValue;
        await Promise.all(this.#emit('invalid', errorsOf(item.error.issues, value), value));
        await options.onInvalid?.(item);
      },
    });
    for await (const data of items) {
      const answers = this.#emit('valid', data);
      if (answers.some((answer) => answer instanceof Promise)) await Promise.all(answers);
    }
    return items.stats;
  }

  #listenersOf<Name extends keyof Events<T>>(name: Name): Listeners<T>[Name] {
    if (name !== 'valid' && name !== 'invalid') throw new TypeError("The events are 'valid' and 'invalid'");
    return this.#listeners[name];
  }

  #emit<Name extends keyof Events<T>>(name: Name, ...parameters: Events<T>[Name]): unknown[] {
    this.#counts[name]++;
    return [...this.#listenersOf(name)].map((listener) => listener(...parameters));
  }
}

export const Live = { stream: <T>(schema: InterfaceSchema<T>): LiveValidator<T> => new LiveValidator(schema) };
