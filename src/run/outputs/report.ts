import type { PathKey } from '../../schema/issues.js';
import { clipped, formatPath } from '../../schema/text.js';
import type { Format } from '../../stream/calls/formats.js';
import { causeIn, keysOfCause } from '../causes/stored.js';
import type { Failure, StoredIssue } from '../types.js';

export interface Counts {
  items: number;
  valid: number;
  invalid: number;
  /** Inflated, and as UTF-8. */
  bytes: number;
}

export interface FileReport extends Counts {
  file: string;
  /** `null` if the input could not be opened. */
  format: Format | null;
  /** Set if the input could not be read to its end. */
  failure?: Failure;
}

/** All issues of one code at one path, with the place and the message of the first. */
export interface Problem {
  /** `[*]` stands for any index, and `''` for the item itself. `null` gathers the paths beyond the first thousand. */
  path: string | null;
  code: string;
  count: number;
  file: string;
  line: number;
  message: string;
  /** If that is a failed choice, the issue of the option that came closest. */
  cause?: { path: string; code: string; message: string };
}

export interface Report extends Counts {
  version: 1;
  /** The most frequent first. */
  problems: Problem[];
  files: FileReport[];
}

// Keys that are data, such as ids, would otherwise make a group each.
const MOST_GROUPS = 1000;
const LONGEST_TEXT = 500;

const patternOf = (keys: readonly PathKey[]): string => clipped(formatPath(keys, true), LONGEST_TEXT);

function wordsOf(issue: StoredIssue, keys: readonly PathKey[]): Pick<Problem, 'message' | 'cause'> {
  const message = clipped(issue.message, LONGEST_TEXT);
  const cause = causeIn(issue);
  if (!cause) return { message };
  const path = patternOf(keysOfCause(issue, cause, keys));
  return { message, cause: { path, code: cause.code, message: clipped(cause.message, LONGEST_TEXT) } };
}

/** Counts issues by path and code, in bounded memory. */
export class Problems {
  readonly #groups = new Map<string, Problem>();

  add(issue: StoredIssue, keys: readonly PathKey[], file: string, line: number): void {
    const { code } = issue;
    const own = patternOf(keys);
    const path = this.#groups.size < MOST_GROUPS || this.#groups.has(`${code} ${own}`) ? own : null;
    const name = path === null ? String(code) : `${code} ${path}`;
    const group = this.#groups.get(name);
    if (group) group.count++;
    else this.#groups.set(name, { path, code, count: 1, file, line, ...wordsOf(issue, keys) });
  }

  list(): Problem[] {
    return [...this.#groups.values()].sort((a, b) => b.count - a.count);
  }
}

export function totalsOf(files: readonly FileReport[]): Counts {
  const total = (count: keyof Counts): number => files.reduce((sum, file) => sum + file[count], 0);
  return { items: total('items'), valid: total('valid'), invalid: total('invalid'), bytes: total('bytes') };
}

export function reportOf(files: FileReport[], problems: Problems): Report {
  return { version: 1, ...totalsOf(files), problems: problems.list(), files };
}

export const isWrong = ({ invalid, failure }: FileReport): boolean => invalid > 0 || failure !== undefined;

export const issueCount = ({ problems }: Report): number => problems.reduce((sum, { count }) => sum + count, 0);
