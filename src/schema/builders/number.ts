import type { Message } from '../checks/check.js';
import { boundCheck, type Comparison, finiteCheck, integerCheck, multipleCheck } from '../checks/number.js';
import { NODE } from './marks.js';
import { ValScalar } from './scalar.js';

export class ValNumeric<T extends number | bigint> extends ValScalar<T> {
  #bound(comparison: Comparison, limit: T | 0, message: Message): this {
    return this[NODE].kind === 'bigint'
      ? this.check(boundCheck('bigint', comparison, limit === 0 ? 0n : limit, message))
      : this.check(boundCheck('number', comparison, limit, message));
  }

  get minValue(): T | null {
    return this.limit('min');
  }

  get maxValue(): T | null {
    return this.limit('max');
  }

  gt(limit: T, message?: Message): this {
    return this.#bound('gt', limit, message);
  }

  gte(limit: T, message?: Message): this {
    return this.#bound('gte', limit, message);
  }

  lt(limit: T, message?: Message): this {
    return this.#bound('lt', limit, message);
  }

  lte(limit: T, message?: Message): this {
    return this.#bound('lte', limit, message);
  }

  min(limit: T, message?: Message): this {
    return this.gte(limit, message);
  }

  max(limit: T, message?: Message): this {
    return this.lte(limit, message);
  }

  positive(message?: Message): this {
    return this.#bound('gt', 0, message);
  }

  nonnegative(message?: Message): this {
    return this.#bound('gte', 0, message);
  }

  negative(message?: Message): this {
    return this.#bound('lt', 0, message);
  }

  nonpositive(message?: Message): this {
    return this.#bound('lte', 0, message);
  }

  multipleOf(step: T, message?: Message): this {
    const ownType = this[NODE].kind === 'bigint' ? BigInt(step) : typeof step === 'bigint' ? Number(step) : step;
    return this.check(multipleCheck(ownType as T, message));
  }
}

export type ValBigInt = ValNumeric<bigint>;

export class ValNumber extends ValNumeric<number> {
  get isInt(): boolean {
    return this.has('int');
  }

  /** In a stream, an integer that a number cannot hold exactly is an `unsafe_integer`. */
  int(message?: Message): this {
    return this.check(integerCheck(message));
  }

  finite(message?: Message): this {
    return this.check(finiteCheck(message));
  }

  safe(message?: Message): this {
    return this.gte(Number.MIN_SAFE_INTEGER, message).lte(Number.MAX_SAFE_INTEGER, message);
  }

  step(step: number, message?: Message): this {
    return this.multipleOf(step, message);
  }
}

export class ValDate extends ValScalar<Date> {
  #date(side: 'min' | 'max'): Date | null {
    const time = this.limit<number>(side);
    return time === null ? null : new Date(time);
  }

  get minDate(): Date | null {
    return this.#date('min');
  }

  get maxDate(): Date | null {
    return this.#date('max');
  }

  min(earliest: Date, message?: Message): this {
    return this.check(boundCheck('date', 'gte', earliest.getTime(), message));
  }

  max(latest: Date, message?: Message): this {
    return this.check(boundCheck('date', 'lte', latest.getTime(), message));
  }
}
