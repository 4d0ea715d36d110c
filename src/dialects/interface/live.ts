import type { ValidationError, ValidationResult } from './errors.js';
import type { InterfaceSchema } from './schema.js';

interface Events<T> {
  valid: [data: T];
  invalid: [errors: ValidationError[], input: unknown];
}

type Listeners<T> = { [Name in keyof Events<T>]: Set<(...parameters: Events<T>[Name]) => unknown> };

/** Validates values as they come, and tells its listeners. */
export class LiveEvents<T> {
  protected readonly schema: InterfaceSchema<T>;
  readonly #listeners: Listeners<T> = { valid: new Set(), invalid: new Set() };
  readonly #counts = { valid: 0, invalid: 0 };

  constructor(schema: InterfaceSchema<T>) {
    this.schema = schema;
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
    const result = this.schema.safeParse(value);
    if (result.success) this.emit('valid', result.data);
    else this.emit('invalid', result.errors, value);
    return result;
  }

  /** Counts over all calls of `validate` and `consume`. */
  getStats(): { total: number; valid: number; invalid: number } {
    const { valid, invalid } = this.#counts;
    return { total: valid + invalid, valid, invalid };
  }

  #listenersOf<Name extends keyof Events<T>>(name: Name): Listeners<T>[Name] {
    if (name !== 'valid' && name !== 'invalid') throw new TypeError("The events are 'valid' and 'invalid'");
    return this.#listeners[name];
  }

  protected emit<Name extends keyof Events<T>>(name: Name, ...parameters: Events<T>[Name]): unknown[] {
    this.#counts[name]++;
    return [...this.#listenersOf(name)].map((listener) => listener(...parameters));
  }
}
