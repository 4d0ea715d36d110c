import { Get as formatNamed } from 'typebox/format';
import type { Check } from '../schema/checks/check.js';
import { DATE, HOUR_AND_MINUTE, IPV4, UUID } from '../schema/checks/usual-forms.js';

const FRACTION = '(?:\\.\\d+)?';
/** A leap second with an offset takes arithmetic, and is left to the format's function. */
const TIME = `(?:${HOUR_AND_MINUTE}:[0-5]\\d${FRACTION}(?:[Zz]|[+-]${HOUR_AND_MINUTE})|23:59:60${FRACTION}[Zz])`;
const ATOM = "[\\w!#$%&'*+/=?^`{|}~-]+";
const LABEL = '[a-zA-Z\\d](?:[a-zA-Z\\d-]{0,61}[a-zA-Z\\d])?';

/** Each matches only values of its format, and all but the rarest. */
const USUAL_FORMS = new Map([
  ['date', DATE],
  ['time', TIME],
  ['date-time', `${DATE}[Tt]${TIME}`],
  ['uuid', UUID],
  ['ipv4', IPV4],
  ['email', `${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.${LABEL})*`],
]);

const checks = new Map<string, Check<string>>();

/** One for all places, so that what its pattern's table has learned serves them all. Gives nothing for an unknown name. */
export function formatCheck(name: string): Check<string> | undefined {
  const passes = formatNamed(name);
  if (passes && !checks.has(name)) {
    const usual = USUAL_FORMS.get(name);
    const pattern = usual ? new RegExp(`^${usual}$`) : undefined;
    checks.set(name, { name: 'format', passes, pattern, issue: () => ({ code: 'custom' }) });
  }
  return checks.get(name);
}
