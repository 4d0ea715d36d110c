// What stood in an item where an issue is.
import { spansOf } from '../../scan/spans.js';
import { checkedText, lossyText } from '../../scan/text.js';
import type { Finding } from '../../schema/interpret/run.js';
import { childAt, typeName } from '../../schema/values.js';
import type { StoredIssue } from '../types.js';
import { leadOf } from './cause.js';
import type { Lead } from './leads.js';

const LONGEST_VALUE = 40;
const LISTING = new Set(['invalid_enum_value', 'invalid_literal', 'invalid_value', 'invalid_union_discriminator']);

function listsValues({ wanted, options, path }: Lead): boolean {
  if (wanted) return wanted.kind !== 'type';
  const isListed = (lead: Lead): boolean => lead.path.length === path.length && listsValues(lead);
  return options?.().some((leads) => leads.some(isListed)) === true;
}

/** Whether the schema wanted one of some values there: an enum, a literal or a tag. */
function wantsValue({ code, expected, discriminator }: StoredIssue, finding: Finding | undefined): boolean {
  if (LISTING.has(code) || (code === 'invalid_union' && discriminator !== undefined)) return true;
  // An enum that gets another type names its members in the place of a type.
  if (code === 'invalid_type') return /^['\d-]/.test(String(expected));
  const mayList = code === 'invalid_union' || (code === 'custom' && finding?.source !== undefined);
  return mayList && finding !== undefined && listsValues(leadOf(finding));
}

function asJson(value: unknown, bytes: Uint8Array, { path }: StoredIssue): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 2 * LONGEST_VALUE));
  if (typeof value !== 'object' && !(Math.abs(value as number) > Number.MAX_SAFE_INTEGER)) return String(value);
  // From the text, which has every digit, and may be nested deeper than `JSON.stringify` can go.
  const [{ start, end }] = spansOf(bytes, [path]);
  const text = lossyText(bytes, start, Math.min(end, start + 50 * LONGEST_VALUE));
  return text.replace(/("(?:[^"\\]|\\.)*"?)|\s+/g, '$1');
}

function shortened(text: string): string {
  const characters = [...text];
  return characters.length > LONGEST_VALUE ? `${characters.slice(0, LONGEST_VALUE - 1).join('')}…` : text;
}

/** For each issue: `missing`, a JSON type, or a value as JSON. `parsed` is what the bytes parse to, if that is at hand. */
export function receivedBy(
  issues: readonly StoredIssue[],
  findings: readonly Finding[],
  bytes: Uint8Array,
  parsed: unknown = JSON.parse(checkedText(bytes, 0, bytes.length)),
): string[] {
  return issues.map((issue, index) => {
    const value = issue.path.reduce(childAt, parsed);
    if (value === undefined) return 'missing';
    return wantsValue(issue, findings[index]) ? shortened(asJson(value, bytes, issue)) : typeName(value);
  });
}
