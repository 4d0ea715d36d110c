import { isMembers } from '../values.js';
import { patternRule, type StringRule } from './string.js';
import { DATE, EMAIL, HEX, HOUR_AND_MINUTE, IPV4, UUID } from './usual-forms.js';

export interface FormatOptions {
  /** Digits after the seconds' point. Any number if absent. */
  precision?: number | null | undefined;
  offset?: boolean | undefined;
  local?: boolean | undefined;
  version?: 'v4' | 'v6' | undefined;
  alg?: string | undefined;
}

// Each pattern is anchored, and no two of its repeats can share a character in more than one way, so matching is
// linear. None needs a flag, so each can also stand in a JSON Schema.
const whole = (source: string, format?: string): StringRule =>
  patternRule(new RegExp(`^(?:${source})$`), format ? { format } : undefined);

function time({ precision }: FormatOptions): string {
  if (precision) return `${HOUR_AND_MINUTE}:[0-5]\\d\\.\\d{${precision}}`;
  return `${HOUR_AND_MINUTE}(?::[0-5]\\d${precision === 0 ? '' : '(?:\\.\\d+)?'})?`;
}

function datetime(options: FormatOptions): StringRule {
  const zone = `(?:Z${options.offset ? '|[+-]\\d\\d:?\\d\\d' : ''})${options.local ? '?' : ''}`;
  return whole(`${DATE}T${time(options)}${zone}`, options.local ? undefined : 'date-time');
}

function duration(): StringRule {
  // Only the last part may have a fraction.
  const parts = (units: string): string =>
    [...units].map((unit) => `(?:[+-]?\\d+(?:[.,]\\d+(?=${unit}$))?${unit})?`).join('');
  return whole(`[+-]?P(?=.)${parts('YMWD')}(?:T(?=.)${parts('HMS')})?`);
}

function ipv6(): string {
  const group = `${HEX}{1,4}`;
  const groups = (most: number): string => `${group}(?::${group}){0,${most - 1}}`;
  // `::` stands for at least one group, which leaves seven to share between its two sides.
  const shortened = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (left) => `${left > 0 ? groups(left) : ''}::${left < 7 ? `(?:${groups(7 - left)})?` : ''}`,
  );
  const padded = '(?:\\d\\d?|1\\d\\d|2[0-4]\\d|25[0-5])';
  const embedded = `(?:::(?:ffff(?::0{1,4})?:)?|${groups(4)}::)${padded}(?:\\.${padded}){3}`;
  const zoned = `fe80:(?::${HEX}{0,4}){0,4}%[0-9a-zA-Z]+`;
  return `(?:${[`${group}(?::${group}){7}`, ...shortened, embedded, zoned].join('|')})`;
}

function byVersion({ version }: FormatOptions, v4: string, v6: string): string {
  return version === 'v4' ? v4 : version === 'v6' ? v6 : `${v4}|${v6}`;
}

function isUrl(value: string): boolean {
  // Converting an international host name is quadratic in its length, and DNS allows only 253 characters.
  const host = /^[^:]*:[/\\\t\n\r]*([^/\\?#]*)/.exec(value.length > 2000 ? value : '')?.[1] ?? '';
  if (host.length > 2000 && /^[\0- ]*(?:https?|wss?|ftp|file):/i.test(value.replace(/[\t\n\r]/g, ''))) {
    if (/[^\0-~]|%|xn--/i.test(host.slice(host.lastIndexOf('@') + 1))) return false;
  }
  try {
    new URL(value);
    return true;
  } catch {
    return false;
  }
}

const IS_HEX = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\da-f]/i.test(String.fromCharCode(code))));

/** With a table and no branch for each digit: on random digits the pattern's branches are mispredicted half the time. */
function isUuid(value: string): boolean {
  if (value.length !== 36 || value[8] !== '-' || value[13] !== '-' || value[18] !== '-' || value[23] !== '-')
    return false;
  let digits = 0;
  let allBits = 0;
  for (let at = 0; at < 36; at++) {
    const code = value.charCodeAt(at);
    allBits |= code;
    digits += IS_HEX[code & 127];
  }
  return digits === 32 && allBits < 128;
}

function jwt({ alg }: FormatOptions): StringRule {
  const shape = whole('[\\w-]+\\.[\\w-]+\\.[\\w-]*');
  return {
    passes: (value) => {
      if (!shape.passes(value)) return false;
      try {
        const encoded = value.slice(0, value.indexOf('.')).replaceAll('-', '+').replaceAll('_', '/');
        const header: unknown = JSON.parse(atob(encoded));
        if (!isMembers(header) || ('typ' in header && header.typ !== 'JWT')) return false;
        return alg ? header.alg === alg : Boolean(header.alg);
      } catch {
        return false;
      }
    },
  };
}

/** The exported pattern counts in fours, which would exhaust the engine's stack on a large string; this does not. */
function base64(alphabet: string, paddingOptional: boolean): StringRule {
  const shape = whole(`${alphabet}*={0,2}`);
  const pad = (signs: string): string => (paddingOptional ? `(?:${signs})?` : signs);
  return {
    keywords: whole(`(?:${alphabet}{4})*(?:${alphabet}{2}${pad('==')}|${alphabet}{3}${pad('=')})?`).keywords,
    passes: (value) =>
      (paddingOptional && !value.endsWith('=') ? value.length % 4 !== 1 : value.length % 4 === 0) &&
      shape.passes(value),
  };
}

/** The string formats, each accepting what its namesake in Zod 3 accepts. */
export const FORMATS = {
  email: () => whole(EMAIL, 'email'),
  url: () => ({ passes: isUrl, keywords: { format: 'uri' } }),
  uuid: () => ({ ...whole(UUID, 'uuid'), passes: isUuid }),
  cuid: () => whole('[cC][^\\s-]{8,}'),
  cuid2: () => whole('[a-z\\d]+'),
  ulid: () => whole('(?:(?![ilouILOU])[a-zA-Z\\d]){26}'),
  nanoid: () => whole('[\\w-]{21}'),
  // biome-ignore lint/complexity/useRegexLiterals: a literal is compiled at load, which takes a millisecond for these classes
  emoji: () => patternRule(new RegExp('^[\\p{Emoji_Component}\\p{Extended_Pictographic}]+$', 'u')),
  base64: () => base64('[a-zA-Z\\d+/]', false),
  base64url: () => base64('[\\w-]', true),
  date: () => whole(DATE, 'date'),
  time: (options) => whole(time(options)),
  datetime,
  duration,
  ip: (options) => whole(byVersion(options, IPV4, ipv6()), options.version && `ip${options.version}`),
  cidr: (options) =>
    whole(byVersion(options, `${IPV4}/(?:[12]?\\d|3[0-2])`, `${ipv6()}/(?:[1-9]?\\d|1[01]\\d|12[0-8])`)),
  jwt,
} satisfies Record<string, (options: FormatOptions) => StringRule>;

export type FormatName = keyof typeof FORMATS;
