// What every kind of report says alike. All of it is printable.
import { causeIn, keysOfCause } from '../../run/causes/stored.js';
import { STANDARD_STREAM } from '../../run/inputs/names.js';
import type { Fault } from '../../run/outputs/listener.js';
import type { Counts } from '../../run/outputs/report.js';
import type { Failure, Location, StoredIssue } from '../../run/types.js';
import { formatPath, printable } from '../../schema/text.js';
import { counted, grouped } from '../terminal.js';
import { withShortList } from './lists.js';

export const WHOLE_ITEM = '(item)';
const LONGEST_MESSAGE = 500;

const EXAMPLES: Readonly<Record<string, string>> = {
  date: 'a date such as 2025-01-31 (YYYY-MM-DD)',
  'date-time': 'a date and time such as 2025-01-31T23:59:00Z',
  datetime: 'a date and time such as 2025-01-31T23:59:00Z',
  time: 'a time such as 23:59:00, with a zone if the format has one',
  duration: 'a duration such as P1DT2H',
  email: 'an address such as ada@example.com',
  uuid: 'a UUID such as 123e4567-e89b-42d3-a456-426614174000',
  uri: 'a URI such as https://example.com/a',
  url: 'a URL such as https://example.com/a',
  hostname: 'a host name such as example.com',
  ip: 'an address such as 192.0.2.1 or 2001:db8::1',
  ipv4: 'an address such as 192.0.2.1',
  ipv6: 'an address such as 2001:db8::1',
};

export const shownName = (file: string): string => (file === STANDARD_STREAM ? '<stdin>' : printable(file));

export function shownPath({ record: { key }, path }: Fault): string {
  return printable(formatPath(key === undefined ? path : [key, ...path]), 200) || WHOLE_ITEM;
}

export const shownMessage = ({ message }: { message: string }): string =>
  printable(withShortList(message), LONGEST_MESSAGE);

/** For a failed choice, the fault of the option that came closest. The excerpt is of that. */
export function causeOf(fault: Fault): Fault | undefined {
  const issue = causeIn(fault.issue);
  return issue && { ...fault, issue, path: keysOfCause(fault.issue, issue, fault.path) };
}

/** Where the value stands that is marked. */
export const placeOf = ({ issue }: Fault): Location | undefined => (causeIn(issue) ?? issue).at;

/** For an issue whose message names a format without showing it. */
export function expectedForm({ code, validation, format }: StoredIssue): string | undefined {
  const name = String(code === 'invalid_date' ? 'date' : (validation ?? format));
  return Object.hasOwn(EXAMPLES, name) ? `expected ${EXAMPLES[name]}` : undefined;
}

export const shownItem = ({ record: { index } }: Fault): string => `item ${index + 1} (index ${index})`;

/** All of a fault but its place, on one line. */
export function described(fault: Fault): string {
  const cause = causeOf(fault);
  const closest = cause ? `; ${shownPath(cause)}: ${shownMessage(cause.issue)}` : '';
  const form = expectedForm((cause ?? fault).issue);
  const value = fault.excerpt?.marked && `; found ${printable(fault.excerpt.marked, 80)}`;
  return `${shownPath(fault)}: ${shownMessage(fault.issue)}${closest}${form ? `; ${form}` : ''}${value ?? ''}, in ${shownItem(fault)}`;
}

/** What the server said, on one line. */
export const shownBody = ({ body = '' }: Failure): string =>
  printable(body.replace(/\s+/g, ' ').trim(), LONGEST_MESSAGE);

export function tally({ items, valid, invalid }: Omit<Counts, 'bytes'>): string {
  return `${counted(items, 'item')}: ${grouped(valid)} valid, ${grouped(invalid)} invalid`;
}
