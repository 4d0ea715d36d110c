import type { Message } from '../checks/check.js';
import { FORMATS, type FormatName, type FormatOptions } from '../checks/formats.js';
import { sizeCheck } from '../checks/size.js';
import {
  endsWithCheck,
  includesCheck,
  LOWER_CASE,
  patternRule,
  startsWithCheck,
  stringCheck,
  TRIM,
  UPPER_CASE,
} from '../checks/string.js';
import { ValScalar } from './scalar.js';

type FormatParams<Keys extends keyof FormatOptions> =
  string | (Pick<FormatOptions, Keys> & { message?: string | undefined });

export class ValString extends ValScalar<string> {
  #format(name: FormatName, params: FormatParams<keyof FormatOptions> | undefined): this {
    return this.check(stringCheck(name, FORMATS[name](typeof params === 'object' ? params : {}), params));
  }

  get minLength(): number | null {
    return this.limit('min');
  }

  get maxLength(): number | null {
    return this.limit('max');
  }

  min(length: number, message?: Message): this {
    return this.check(sizeCheck('string', 'min', length, message));
  }

  max(length: number, message?: Message): this {
    return this.check(sizeCheck('string', 'max', length, message));
  }

  length(length: number, message?: Message): this {
    return this.check(sizeCheck('string', 'length', length, message));
  }

  nonempty(message?: Message): this {
    return this.min(1, message);
  }

  regex(pattern: RegExp, message?: Message): this {
    return this.check(stringCheck('regex', patternRule(pattern), message));
  }

  includes(part: string, params?: string | { position?: number; message?: string }): this {
    return this.check(includesCheck(part, typeof params === 'object' ? params.position : undefined, params));
  }

  startsWith(prefix: string, message?: Message): this {
    return this.check(startsWithCheck(prefix, message));
  }

  endsWith(suffix: string, message?: Message): this {
    return this.check(endsWithCheck(suffix, message));
  }

  trim(): this {
    return this.check(TRIM);
  }

  toLowerCase(): this {
    return this.check(LOWER_CASE);
  }

  toUpperCase(): this {
    return this.check(UPPER_CASE);
  }

  email(message?: Message): this {
    return this.#format('email', message);
  }

  url(message?: Message): this {
    return this.#format('url', message);
  }

  uuid(message?: Message): this {
    return this.#format('uuid', message);
  }

  cuid(message?: Message): this {
    return this.#format('cuid', message);
  }

  cuid2(message?: Message): this {
    return this.#format('cuid2', message);
  }

  ulid(message?: Message): this {
    return this.#format('ulid', message);
  }

  nanoid(message?: Message): this {
    return this.#format('nanoid', message);
  }

  emoji(message?: Message): this {
    return this.#format('emoji', message);
  }

  base64(message?: Message): this {
    return this.#format('base64', message);
  }

  base64url(message?: Message): this {
    return this.#format('base64url', message);
  }

  date(message?: Message): this {
    return this.#format('date', message);
  }

  duration(message?: Message): this {
    return this.#format('duration', message);
  }

  time(params?: FormatParams<'precision'>): this {
    return this.#format('time', params);
  }

  datetime(params?: FormatParams<'precision' | 'offset' | 'local'>): this {
    return this.#format('datetime', params);
  }

  ip(params?: FormatParams<'version'>): this {
    return this.#format('ip', params);
  }

  cidr(params?: FormatParams<'version'>): this {
    return this.#format('cidr', params);
  }

  jwt(params?: FormatParams<'alg'>): this {
    return this.#format('jwt', params);
  }
}
