import type { Annotations, ErrorMap, IssueData, PathKey, ValIssue } from '../issues.js';
import { type Members, typeName } from '../values.js';

/** Where a value is, as a chain towards the root, so that the array of keys is built only for an issue. */
export interface Place {
  readonly parent: Place | undefined;
  readonly key: PathKey;
  readonly depth: number;
  /** The input's object that has this key, for a field that depends on its siblings. */
  readonly holder?: Members | undefined;
}

export const ROOT: Place = { parent: undefined, key: '', depth: 0, holder: undefined };

export function within(parent: Place, key: PathKey, holder?: Members): Place {
  return { parent, key, depth: parent.depth + 1, holder };
}

export function pathOf(place: Place): PathKey[] {
  const path: PathKey[] = [];
  for (let step = place; step.parent; step = step.parent) path.push(step.key);
  return path.reverse();
}

export function samePlace(first: Place, second: Place): boolean {
  let a: Place | undefined = first;
  let b: Place | undefined = second;
  while (a !== b) {
    if (!a || !b || a.key !== b.key) return false;
    a = a.parent;
    b = b.parent;
  }
  return true;
}

/** An issue before it has a message: those of a union's rejected options mostly never need one. */
export interface Finding {
  readonly data: IssueData;
  readonly place: Place;
  readonly input: unknown;
  readonly node: Annotations;
  /** For `invalid_union`, the findings of each option. */
  readonly branches?: readonly Finding[][] | undefined;
  /** Another library's own issue. It may hold the whole input, so it goes no further than this. */
  readonly source?: unknown;
  issue?: ValIssue | undefined;
}

/** The JSON text that the input was parsed from, for the rules that need a number's digits. */
export interface Digits {
  /** How the number `value` at `place` was written, if it comes from the text. */
  written(place: Place, value: number): string | undefined;
}

export interface Settings {
  readonly async: boolean;
  readonly maxIssues: number;
  readonly errorMap?: ErrorMap | undefined;
  readonly digits?: Digits | undefined;
  /** Set while the caller would catch START_AGAIN, and parse the input anew. */
  mayStartAgain?: boolean;
}

/** What one validation shares among all its parts. */
export interface Session {
  readonly settings: Settings;
  recursions: number;
}

export interface Remembered {
  place: Place;
  outcome: unknown;
  findings: Finding[];
}

/**
 * The work of one outermost union. Each option that fails may have run the same inner unions on the same values as the
 * next will, which doubles with every level. Once that waste is noticeable, inner verdicts are remembered.
 */
export interface Trial {
  entered: number;
  wasted: number;
  verdicts: Map<Annotations, Map<unknown, Remembered>> | undefined;
}

/** Where findings go. A union or a `catch` gives its inner schema a run of its own. */
export interface Run {
  readonly session: Session;
  readonly findings: Finding[];
  readonly trial: Trial | undefined;
}

/** Gives the valid value itself, or a `NotValid`. */
export type Parser = (input: unknown, run: Run, place: Place) => unknown;

export function branchOf(run: Run, trial: Trial | undefined = run.trial): Run {
  return { session: run.session, findings: [], trial };
}

export function keep(run: Run, finding: Finding): void {
  if (run.findings.length < run.session.settings.maxIssues) run.findings.push(finding);
}

export function report(run: Run, node: Annotations, place: Place, input: unknown, data: IssueData): void {
  keep(run, { data, place, input, node });
}

export function wrongType(expected: string, input: unknown): IssueData {
  return { code: 'invalid_type', expected, received: typeName(input) };
}
