import type { StringValidation } from '../issues.js';
import { type Check, type Keywords, type Message, type Rewrite, textOf } from './check.js';

export interface StringRule {
  passes: (value: string) => boolean;
  keywords?: Keywords | undefined;
  pattern?: RegExp;
}

export function stringCheck(validation: StringValidation, rule: StringRule, message?: Message): Check<string> {
  return {
    name: typeof validation === 'string' ? validation : Object.keys(validation)[0],
    ...rule,
    issue: () => ({ code: 'invalid_string', validation, message: textOf(message) }),
  };
}

export function patternRule(pattern: RegExp, keywords?: Keywords): StringRule {
  // A private copy, since a global or sticky expression remembers where it stopped.
  const own = new RegExp(pattern);
  return {
    pattern: own,
    passes: (value) => {
      own.lastIndex = 0;
      try {
        return own.test(value);
      } catch {
        // The engine ran out of room to backtrack on a huge string, which must not stop a job.
        return false;
      }
    },
    keywords: /[imsvy]/.test(own.flags) ? undefined : { ...keywords, pattern: own.source },
  };
}

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

export function includesCheck(part: string, position: number | undefined, message?: Message): Check<string> {
  // As `includes` reads it. No string is longer than a pattern can count.
  const start = Math.min(Math.trunc(position ?? 0), 2 ** 31 - 1);
  const pattern = (start > 0 && part ? `^[\\s\\S]{${start},}` : '') + literally(part);
  const passes = (value: string): boolean => value.includes(part, position);
  return stringCheck({ includes: part, position }, { passes, keywords: { pattern } }, message);
}

export function startsWithCheck(prefix: string, message?: Message): Check<string> {
  const passes = (value: string): boolean => value.startsWith(prefix);
  return stringCheck({ startsWith: prefix }, { passes, keywords: { pattern: `^${literally(prefix)}` } }, message);
}

export function endsWithCheck(suffix: string, message?: Message): Check<string> {
  const passes = (value: string): boolean => value.endsWith(suffix);
  return stringCheck({ endsWith: suffix }, { passes, keywords: { pattern: `${literally(suffix)}$` } }, message);
}

export const TRIM: Rewrite<string> = { name: 'trim', rewrite: (value) => value.trim() };
export const LOWER_CASE: Rewrite<string> = { name: 'toLowerCase', rewrite: (value) => value.toLowerCase() };
export const UPPER_CASE: Rewrite<string> = { name: 'toUpperCase', rewrite: (value) => value.toUpperCase() };
