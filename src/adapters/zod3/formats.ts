// Zod 3 keeps the patterns of its formats to itself. A value in the usual form is passed on its bytes, and Zod is asked
// about every other.
import type { Check } from '../../schema/checks/check.js';
import { DATE, EMAIL, HOUR_AND_MINUTE, IPV4, UUID } from '../../schema/checks/usual-forms.js';
import { asking } from '../rules.js';
import { hasOnlyKeys } from '../runnable.js';
import { passes } from '../trials.js';
import type { Zod3, ZodCheck } from './definition.js';
import { attemptOfRule } from './specimens.js';

type Format = ZodCheck & { precision?: unknown; offset?: unknown; version?: unknown };

const DAYS = ['2024-02-29', '2000-02-29', '0000-01-01', '9999-12-31', '2023-04-30'];

/** The pattern, and values at its edges on which it is tried. */
function usualFormOf(
  { kind, precision, offset, version }: Format,
  needsSeconds: boolean,
): [source: string, samples: string[]] | undefined {
  const places = typeof precision === 'number' && precision >= 0 && precision < 20 ? precision : undefined;
  const fraction = places === undefined ? '(?:\\.\\d+)?' : places > 0 ? `\\.\\d{${places}}` : '';
  const time = `${HOUR_AND_MINUTE}(?::[0-5]\\d${fraction})${needsSeconds ? '' : '?'}`;
  const times = ['00:00:00', '23:59:59', '12:30', '19:30:09.0', `00:00:59.${'9'.repeat(places ?? 12)}`];
  const zones = ['Z', '+00:00', '-23:59'];
  if (kind === 'date') return [DATE, DAYS];
  if (kind === 'time') return [time, times];
  if (kind === 'uuid')
    return [UUID, ['0', 'f', 'A', '9'].map((digit) => '8-4-4-4-12'.replace(/\d+/g, (n) => digit.repeat(+n)))];
  if (kind === 'email') return [EMAIL, ["a'b.c+_-@0-.X.Co", `${'a'.repeat(70)}@${'b'.repeat(70)}.example`]];
  if (kind === 'ip') return version === 'v6' ? undefined : [IPV4, ['0.0.0.0', '255.249.199.10', '127.0.0.1']];
  if (kind !== 'datetime') return undefined;
  const samples = times.flatMap((each, index) => zones.map((zone) => `${DAYS[index]}T${each}${zone}`));
  return [`${DATE}T${time}(?:Z${offset ? `|[+-]${HOUR_AND_MINUTE}` : ''})`, samples];
}

/** Gives nothing for any other check. */
export function formatCheckOf(schema: Zod3, check: ZodCheck): Check<string> | undefined {
  if (!hasOnlyKeys(check, ['kind', 'message', 'precision', 'offset', 'local', 'version'])) return undefined;
  // Later versions take a time without its seconds.
  for (const needsSeconds of [false, true]) {
    const form = usualFormOf(check, needsSeconds);
    if (!form) break;
    const pattern = new RegExp(`^${form[0]}$`);
    const attempt = attemptOfRule(schema, check, undefined);
    const agrees = passes(schema._parse, JSON.stringify({ ...check, message: needsSeconds }), () => {
      const usual = form[1].filter((sample) => pattern.test(sample));
      return usual.length > 0 && usual.every((sample) => attempt(sample)?.value === sample);
    });
    if (agrees) return { ...asking(attempt), pattern };
  }
  return undefined;
}
