import { MAX_DEPTH, TooDeep } from '../../schema/interpret/depth.js';
import { type Place, pathOf, samePlace, within } from '../../schema/interpret/run.js';
import type { IssueData, PathKey } from '../../schema/issues.js';
import { Identities } from './identities.js';

/** What one validation shares among all its parts. */
export class Session {
  /** Counts the rules that have been applied. */
  steps = 0;
  /** Unions hold their options' issues, and those may be unions. This many more may be made in all. */
  nestedIssuesLeft = 1000;
  /** Grows when a rule fails over a number such as 1e999, of which the true verdict is unknown. */
  doubts = 0;
  verdicts: Map<Rule, Map<unknown, boolean | 'doubted'>> | undefined;
  #identities: Identities | undefined;

  constructor(public depth: number) {}

  get identities(): Identities {
    this.#identities ??= new Identities();
    return this.#identities;
  }
}

/** Gathers up to `most` issues. */
export class Explanation {
  readonly issues: IssueData[] = [];
  #explained: Map<object, [Rule, Place][]> | undefined;

  constructor(
    readonly session: Session,
    readonly most: number,
  ) {}

  get isFull(): boolean {
    return this.issues.length >= this.most;
  }

  /** The issue is taken over. `key` names a member that is missing or at fault. */
  add(place: Place, issue: IssueData, key?: PathKey): void {
    if (this.isFull) return;
    issue.path = pathOf(key === undefined ? place : within(place, key));
    this.issues.push(issue);
  }

  /** Several ways may lead to one rule for one value, twice as many at each level. It is explained once. */
  isNew(rule: Rule, value: object, place: Place): boolean {
    this.#explained ??= new Map();
    const earlier = this.#explained.get(value) ?? [];
    if (earlier.some(([other, there]) => other === rule && samePlace(there, place))) return false;
    this.#explained.set(value, earlier);
    earlier.push([rule, place]);
    return true;
  }
}

export interface Keyword<Value = unknown> {
  passes(value: Value, session: Session): boolean;
  /** Adds an issue for each fault, and none if the value passes. */
  explain(value: Value, place: Place, explanation: Explanation): void;
  /** Adds the keys or indexes that it has looked at, for `unevaluatedProperties` and `unevaluatedItems`. */
  mark?(value: Value, marks: Marks): void;
}

export interface Marks {
  readonly session: Session;
  readonly keys: Set<PathKey>;
  readonly visited: Set<Rule>;
  isAll: boolean;
}

/** A keyword with one issue. */
export function simple<Value>(
  passes: Keyword<Value>['passes'],
  issue: (value: Value, session: Session) => IssueData,
): Keyword<Value> {
  return {
    passes,
    explain: (value, place, explanation) => {
      if (!passes(value, explanation.session)) explanation.add(place, issue(value, explanation.session));
    },
  };
}

export const custom = (keyword: string, message: string, params?: object): IssueData => ({
  code: 'custom',
  message,
  params: { keyword, ...params },
});

const KINDS = ['string', 'number', 'array', 'object', 'other'] as const;
export type ValueKind = (typeof KINDS)[number];

function kindOf(value: unknown): number {
  if (typeof value === 'string') return 0;
  if (typeof value === 'number') return 1;
  if (typeof value !== 'object' || value === null) return 4;
  return Array.isArray(value) ? 2 : 3;
}

// A verdict that took fewer steps is cheaper to reach again than to keep.
const STEPS_WORTH_KEEPING = 32;

/** One schema, ready to be applied. Its keywords are made for each kind of value when the first such value comes. */
export class Rule {
  /** Set if references lead here. Only then can it meet a value many times, and so it remembers costly verdicts. */
  readonly #isShared: boolean;
  readonly #keywords: (readonly Keyword[] | undefined)[] = KINDS.map(() => undefined);
  readonly #make: (kind: ValueKind) => readonly Keyword[];

  constructor(make: (kind: ValueKind) => readonly Keyword[], isShared: boolean) {
    this.#make = make;
    this.#isShared = isShared;
  }

  passes(value: unknown, session: Session): boolean {
    const known = this.#isShared ? session.verdicts?.get(this)?.get(value) : undefined;
    if (known === 'doubted') session.doubts++;
    if (known !== undefined) return known === true;
    const { doubts } = session;
    const before = session.steps++;
    const keywords = this.#keywordsFor(value);
    let passes = true;
    for (let index = 0; passes && index < keywords.length; index++) passes = keywords[index].passes(value, session);
    if (passes) session.doubts = doubts;
    if (this.#isShared && session.steps - before >= STEPS_WORTH_KEEPING) {
      const verdict = session.doubts === doubts ? passes : 'doubted';
      session.verdicts ??= new Map();
      session.verdicts.set(this, (session.verdicts.get(this) ?? new Map()).set(value, verdict));
    }
    return passes;
  }

  /** For a member or an element. */
  passesPart(value: unknown, session: Session): boolean {
    if (++session.depth > MAX_DEPTH) throw new TooDeep();
    const passes = this.passes(value, session);
    session.depth--;
    return passes;
  }

  /** For a value that does not pass. */
  explain(value: unknown, place: Place, explanation: Explanation): void {
    if (this.#isShared && Object(value) === value && !explanation.isNew(this, value as object, place)) return;
    for (const keyword of this.#keywordsFor(value)) if (!explanation.isFull) keyword.explain(value, place, explanation);
  }

  /** For any value. */
  check(value: unknown, place: Place, explanation: Explanation): void {
    if (!explanation.isFull && !this.passes(value, explanation.session)) this.explain(value, place, explanation);
  }

  checkPart(value: unknown, parent: Place, key: PathKey, explanation: Explanation): void {
    const { session } = explanation;
    if (explanation.isFull || this.passesPart(value, session)) return;
    session.depth++;
    this.explain(value, within(parent, key), explanation);
    session.depth--;
  }

  mark(value: unknown, marks: Marks): void {
    if (marks.visited.has(this)) return;
    marks.visited.add(this);
    for (const keyword of this.#keywordsFor(value)) keyword.mark?.(value, marks);
  }

  #keywordsFor(value: unknown): readonly Keyword[] {
    const kind = kindOf(value);
    this.#keywords[kind] ??= this.#make(KINDS[kind]);
    return this.#keywords[kind];
  }
}

/** Gives the rule of a linked schema. */
export type RuleFor = (schema: unknown) => Rule;
