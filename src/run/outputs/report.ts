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
  /** What stood there: `missing`, a JSON type, or for an enum, a literal or a tag the value as JSON. The ten most frequent. */
  received: { what: string; count: number }[];
}

/** One way in which the data has moved away from the schema. */
export interface Drift {
  /** As a problem's, and `[*]` also stands for any key of a record. */
  path: string | null;
  /** A key that the schema does not name, or one that it names and no item had. */
  change: 'undeclared' | 'absent';
  /** How often the key came, with which JSON types, and where first. */
  count: number;
  types: ('null' | 'boolean' | 'number' | 'string' | 'array' | 'object')[];
  file: string | null;
  line: number | null;
}

export interface Report extends Counts {
  version: 1;
  /** The most frequent first. */
  problems: Problem[];
  /** Only if it was asked for. The undeclared keys, the most frequent first, and then the absent ones. */
  drift?: Drift[];
  files: FileReport[];
}

// Keys that are data, such as ids, would otherwise make a group each.
const MOST_GROUPS = 1000;
const LONGEST_TEXT = 500;
const MOST_RECEIVED = 10;
const MOST_COUNTED = 200;

export const patternOf = (keys: readonly PathKey[]): string => clipped(formatPath(keys, true), LONGEST_TEXT);

function wordsOf(issue: StoredIssue, keys: readonly PathKey[]): Pick<Problem, 'message' | 'cause'> {
  const message = clipped(issue.message, LONGEST_TEXT);
  const cause = causeIn(issue);
  if (!cause) return { message };
  const path = patternOf(keysOfCause(issue, cause, keys));
  return { message, cause: { path, code: cause.code, message: clipped(cause.message, LONGEST_TEXT) } };
}

const mostFrequent = (counts: ReadonlyMap<string, number>, most: number): [string, number][] =>
  [...counts].sort(([, a], [, b]) => b - a).slice(0, most);

interface Group {
  readonly problem: Omit<Problem, 'received'>;
  received: Map<string, number>;
}

/** Counts issues by path and code, in bounded memory. */
export class Problems {
  readonly #groups = new Map<string, Group>();

  add(issue: StoredIssue, keys: readonly PathKey[], file: string, line: number, what: string | undefined): void {
    const { code } = issue;
    const own = patternOf(keys);
    const path = this.#groups.size < MOST_GROUPS || this.#groups.has(`${code} ${own}`) ? own : null;
    const name = path === null ? String(code) : `${code} ${path}`;
    let group = this.#groups.get(name);
    if (!group) {
      group = { problem: { path, code, count: 0, file, line, ...wordsOf(issue, keys) }, received: new Map() };
      this.#groups.set(name, group);
    }
    group.problem.count++;
    if (what === undefined) return;
    const count = group.received.get(what) ?? 0;
    // The rarer half makes room, so that a value that comes late and often is still found.
    if (count === 0 && group.received.size === MOST_COUNTED)
      group.received = new Map(mostFrequent(group.received, MOST_COUNTED / 2));
    group.received.set(what, count + 1);
  }

  list(): Problem[] {
    const problems = [...this.#groups.values()].map(({ problem, received }) => ({
      ...problem,
      received: mostFrequent(received, MOST_RECEIVED).map(([what, count]) => ({ what, count })),
    }));
    return problems.sort((a, b) => b.count - a.count);
  }
}

export function totalsOf(files: readonly FileReport[]): Counts {
  const total = (count: keyof Counts): number => files.reduce((sum, file) => sum + file[count], 0);
  return { items: total('items'), valid: total('valid'), invalid: total('invalid'), bytes: total('bytes') };
}

export function reportOf(files: FileReport[], problems: Problems, drift: Drift[] | undefined): Report {
  return { version: 1, ...totalsOf(files), problems: problems.list(), ...(drift && { drift }), files };
}

export const isWrong = ({ invalid, failure }: FileReport): boolean => invalid > 0 || failure !== undefined;

export const issueCount = ({ problems }: Report): number => problems.reduce((sum, { count }) => sum + count, 0);
