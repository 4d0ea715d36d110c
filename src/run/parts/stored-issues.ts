import { isUtf8 } from 'node:buffer';
import { lossyText } from '../../scan/text.js';
import type { ValIssue } from '../../schema/issues.js';
import type { Reject, StoredIssue } from '../types.js';

// Nested unions share their issues, which JSON would write out again and again.
const MOST_NESTED_ISSUES = 200;

const FLAG_FOR: [RegExp, string][] = [
  [/Read a collection in it with v\.stream and its path option/, 'Read a collection in it with --path'],
  [
    /Unpack it first, as with unzip/,
    'Archives are read only as inputs on disk. Otherwise unpack them first, as with unzip',
  ],
  [/v\.streamLines/g, '--format lines'],
  [/v\.streamEvents/g, '--format events'],
  [/prefix: '(\w+)'/g, '--prefix $1'],
  [/the event that until\.event/, 'the event that --until-event'],
  [/the event that until/, 'the event that --until'],
  [/v\.streamValues/g, '--format values'],
  [/v\.(stream|array)\b/g, '--format array'],
  [/v\.record/g, '--format record'],
  [/the (path|encoding|multiple|dialect) option/g, '--$1'],
];

export const flagOf = (option: string): string => `--${option.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

/** The library's advice in the command's terms. What stands in double quotes comes from the data, and stays. */
export function inCommandTerms(message: string): string {
  const reword = (text: string): string =>
    FLAG_FOR.reduce((all, [pattern, flag]) => all.replace(pattern, flag), text).replace(
      /\b(m(?:ax|in)[A-Z]\w+|skipItems|idleTimeout)/g,
      flagOf,
    );
  const [first, last] = [message.indexOf('"'), message.lastIndexOf('"') + 1];
  return first < 0
    ? reword(message)
    : reword(message.slice(0, first)) + message.slice(first, last) + reword(message.slice(last));
}

function asJson(value: unknown): unknown {
  if (typeof value === 'bigint' || typeof value === 'symbol' || typeof value === 'function') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  try {
    return JSON.parse(JSON.stringify(value, (_key, part) => (typeof part === 'bigint' ? String(part) : part)));
  } catch {
    // A refinement may put anything in its issue, a cycle too.
    return undefined;
  }
}

const OWN_FIELDS = new Set(['code', 'path', 'message', 'unionErrors', 'at']);
const OWN_WORDING = /^(invalid_json|invalid_encoding|item_too_large|item_too_deep)$/;

/** Issues as plain JSON. */
export function storedIssues(issues: readonly ValIssue[], budget = { left: MOST_NESTED_ISSUES }): StoredIssue[] {
  return issues.map((issue) => {
    const { code, path, message } = issue;
    const stored: StoredIssue = {
      code,
      path,
      message: OWN_WORDING.test(code) ? inCommandTerms(message) : String(message),
    };
    for (const name of Object.keys(issue))
      if (!OWN_FIELDS.has(name)) stored[name] = asJson(issue[name as keyof ValIssue]);
    if ('unionErrors' in issue) {
      const errors = budget.left > 0 ? issue.unionErrors : [];
      budget.left -= errors.reduce((count, error) => count + error.issues.length, 0);
      stored.unionErrors = errors.map((error) => ({ issues: storedIssues(error.issues, budget) }));
    }
    return stored;
  });
}

/** An item as text, and also as its exact bytes if text cannot hold them. Those of a code page are gone by now. */
export function storedText(bytes: Uint8Array, encoding: string | undefined): Pick<Reject, 'text' | 'base64'> {
  const text = lossyText(bytes, 0, bytes.length);
  return isUtf8(bytes) || !/^utf/i.test(encoding ?? 'utf')
    ? { text }
    : { text, base64: Buffer.from(bytes).toString('base64') };
}
