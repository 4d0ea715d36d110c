import { LOOKS_LIKE_ID, namesWholeNumber } from './ids.js';
import { Strings } from './strings.js';
import { Trend } from './trend.js';

/** Deeper values, and new places beyond so many, are just "anything": that is what bounds the memory. */
const MOST_LEVELS = 32;
const MOST_PLACES = 50_000;
const MOST_FIELDS = 500;
const LONGEST_TUPLE = 32;
const LONGEST_FIELD_NAME = 200;

/** How many more places may be tracked. */
export interface Budget {
  left: number;
}

export const fullBudget = (): Budget => ({ left: MOST_PLACES });

/** All the values that were seen at one place in the items. */
export class Shape {
  count = 0;
  isAnything = false;
  hasNull = false;
  hasBoolean = false;
  /** `huge` is an integer that a number cannot hold exactly, and `infinite` a literal such as 1e999. */
  readonly numbers = new Set<'integer' | 'huge' | 'fraction' | 'infinite'>();
  strings: Strings | undefined;
  /** For arrays: one for each index while all have had the same length, and otherwise one for all elements. */
  positions: Shape[] | undefined;
  elements: Shape | undefined;
  objects = 0;
  fields = new Map<string, Shape>();
  /** Set, in place of `fields`, once the keys have turned out to be data. */
  values: Shape | undefined;
  readonly #trend = new Trend();
  readonly #depth: number;
  readonly #budget: Budget;

  constructor(budget: Budget, depth = 0) {
    this.#budget = budget;
    this.#depth = depth;
    this.isAnything = --budget.left < 0 || depth > MOST_LEVELS;
  }

  add(value: unknown): void {
    this.count++;
    if (this.isAnything) return;
    if (typeof value !== 'object') this.#trend.add(value as string | number | boolean);
    if (value === null) this.hasNull = true;
    else if (typeof value === 'boolean') this.hasBoolean = true;
    else if (typeof value === 'number') {
      this.numbers.add(
        Number.isSafeInteger(value)
          ? 'integer'
          : Number.isInteger(value)
            ? 'huge'
            : Number.isFinite(value)
              ? 'fraction'
              : 'infinite',
      );
    } else if (typeof value === 'string') {
      this.strings ??= new Strings();
      this.strings.add(value);
    } else if (Array.isArray(value)) this.#addArray(value);
    else {
      this.objects++;
      for (const key in value as object) this.#member(key).add((value as Record<string, unknown>)[key]);
    }
  }

  /** For when all items have been seen. Rows that are sorted by some value are no fair sample, and get no enums. */
  settle(allowsEnums: boolean): void {
    const orders = this.#all().map((shape) => shape.#trend.order);
    this.#settleForms();
    if (allowsEnums && (orders.includes('arrival') || !orders.includes('value')))
      for (const shape of this.#all()) shape.strings?.settle();
  }

  /** For a sample, once it is settled: its measures may be whole by chance. Elements go by the key of their list. */
  allowFractions(key = ''): void {
    if (this.numbers.has('integer') && !this.numbers.has('huge') && !namesWholeNumber(key))
      this.numbers.add('fraction');
    for (const child of [this.elements, this.values, ...(this.positions ?? [])]) child?.allowFractions(key);
    for (const [name, field] of this.fields) field.allowFractions(name);
  }

  get #children(): Shape[] {
    return [this.elements, this.values, ...(this.positions ?? []), ...this.fields.values()].filter(
      (child) => child !== undefined,
    );
  }

  #all(): Shape[] {
    return [this, ...this.#children.flatMap((child) => child.#all())];
  }

  /** The types of its values, `null` aside. */
  get #types(): string[] {
    const has = {
      object: this.objects > 0,
      array: this.elements ?? this.positions,
      string: this.strings,
      number: this.numbers.size > 0,
      boolean: this.hasBoolean,
    };
    return Object.entries(has).flatMap(([type, isThere]) => (isThere ? [type] : []));
  }

  /** Objects whose keys look like data are records. Arrays are tuples if each index has one type, and those differ. */
  #settleForms(): void {
    if (this.#isKeyedById()) this.#becomeRecord();
    const types = this.positions?.map((position) => position.#types);
    if (types && (types.some(({ length }) => length > 1) || new Set(types.flat()).size < 2)) this.#becomeList();
    for (const child of this.#children) child.#settleForms();
  }

  #addArray(array: unknown[]): void {
    const { length } = array;
    if (!this.elements && length > 1 && length <= Math.min(LONGEST_TUPLE, this.#budget.left))
      this.positions ??= array.map(() => this.#child());
    const { positions } = this;
    const elements = positions?.length === length ? undefined : this.#becomeList();
    for (let index = 0; index < length; index++) (elements ?? (positions as Shape[])[index]).add(array[index]);
  }

  #becomeList(): Shape {
    if (this.elements) return this.elements;
    const [elements = this.#child(), ...others] = this.positions ?? [];
    this.elements = elements;
    this.positions = undefined;
    for (const other of others) elements.#absorb(other);
    return elements;
  }

  #isKeyedById(): boolean {
    const keys = [...this.fields.keys()];
    const presence =
      [...this.fields.values()].reduce((sum, { count }) => sum + count, 0) / (keys.length * this.objects);
    // `line1`, `line2` in every address are fields; ids come and go, or are many, or are no names at all.
    const areIds = keys.length >= 2 && keys.every((key) => LOOKS_LIKE_ID.test(key));
    if (areIds && (presence <= 0.5 || keys.length >= 20 || keys.every((key) => /^\d|^.{16}/.test(key)))) return true;
    const kinds = new Set([...this.fields.values()].map((field) => field.#types.join()));
    return keys.length >= 30 && presence < 0.1 && kinds.size === 1;
  }

  #child(): Shape {
    return new Shape(this.#budget, this.#depth + 1);
  }

  #member(key: string): Shape {
    let field = this.values ?? this.fields.get(key);
    if (field) return field;
    const isFull = this.fields.size >= MOST_FIELDS || this.#budget.left <= 0 || key.length > LONGEST_FIELD_NAME;
    // Not waiting for the end spares the budget, which each id's own copy of the value's shape would use up.
    if (isFull || (this.fields.size === 32 && [key, ...this.fields.keys()].every((each) => LOOKS_LIKE_ID.test(each)))) {
      return this.#becomeRecord();
    }
    field = this.#child();
    this.fields.set(key, field);
    return field;
  }

  #becomeRecord(): Shape {
    const [values = this.#child(), ...others] = this.values ? [this.values] : this.fields.values();
    this.values = values;
    this.fields = new Map();
    for (const other of others) values.#absorb(other);
    return values;
  }

  /** Takes in all that `other`, which is given up, has seen. */
  #absorb(other: Shape): void {
    const joined = (own: Shape | undefined, added: Shape): Shape => {
      if (own) own.#absorb(added);
      return own ?? added;
    };
    this.#budget.left++;
    this.count += other.count;
    this.objects += other.objects;
    this.isAnything ||= other.isAnything;
    this.hasNull ||= other.hasNull;
    this.hasBoolean ||= other.hasBoolean;
    for (const kind of other.numbers) this.numbers.add(kind);
    if (this.strings && other.strings) this.strings.merge(other.strings);
    this.strings ??= other.strings;
    const { positions } = other;
    if (positions && !this.elements && (this.positions ?? positions).length === positions.length) {
      this.positions = positions.map((position, index) => joined(this.positions?.[index], position));
    } else if (positions || other.elements)
      this.elements = joined((this.elements ?? this.positions) && this.#becomeList(), other.#becomeList());
    if (other.values) this.#becomeRecord().#absorb(other.values);
    for (const [key, field] of other.fields) {
      if (this.values) this.values.#absorb(field);
      else this.fields.set(key, joined(this.fields.get(key), field));
    }
  }
}
