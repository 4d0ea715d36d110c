import { stacklessError } from '../../schema/error.js';
import type { Place } from '../../schema/interpret/run.js';
import type { IssueData, Primitive, ValIssue } from '../../schema/issues.js';
import { defaultMessage } from '../../schema/messages.js';
import { childAt, once, typeName } from '../../schema/values.js';
import type { JsonSchema } from '../json.js';
import { admits, findTag, isAmong, type Tag, typesAmong } from '../shapes.js';
import {
  custom,
  Explanation,
  type Keyword,
  type Marks,
  type Rule,
  type RuleFor,
  type Session,
  type ValueKind,
} from './rule.js';

const concluded = (issue: IssueData): ValIssue =>
  ({ ...issue, message: issue.message ?? defaultMessage(issue) }) as ValIssue;

// Of more options than this, nobody reads every option's issues. A tag then counts even if a few options have none.
const MOST_LISTED = 8;

function tagAmong(options: readonly JsonSchema[]): Tag | undefined {
  return findTag(options) ?? (options.length > MOST_LISTED ? findTag(options, options.length / 2) : undefined);
}

/** `anyOf` or `oneOf`, for values of one kind. Options that the value's type or tag rules out are never tried. */
export class Choice implements Keyword {
  readonly #isOneOf: boolean;
  readonly #options: readonly JsonSchema[];
  readonly #rules: readonly Rule[];
  /** The indexes of the options that take this kind of value. */
  readonly #fitting: readonly number[];
  /** Its indexes are into `#fitting`. */
  readonly #tag: Tag | undefined;
  readonly #untagged: readonly number[];
  readonly #types = once(() => typesAmong({ anyOf: this.#options }));

  constructor(keyword: 'anyOf' | 'oneOf', options: readonly JsonSchema[], kind: ValueKind, ruleFor: RuleFor) {
    this.#isOneOf = keyword === 'oneOf';
    this.#options = options;
    this.#rules = options.map(ruleFor);
    this.#fitting = [...options.keys()].filter((index) => kind === 'other' || admits(options[index], kind));
    const isTagged = kind === 'object' && this.#fitting.length > 1;
    this.#tag = isTagged ? tagAmong(this.#fitting.map((index) => options[index])) : undefined;
    this.#untagged = this.#tag?.untagged.map((index) => this.#fitting[index]) ?? [];
  }

  passes(value: unknown, session: Session): boolean {
    let matches = 0;
    for (const index of this.#candidates(value)) {
      if (!this.#rules[index].passes(value, session)) continue;
      if (!this.#isOneOf) return true;
      if (++matches > 1) return false;
    }
    return matches === 1;
  }

  explain(value: unknown, place: Place, explanation: Explanation): void {
    const passingSchemas = this.#passing(value, explanation.session);
    if (passingSchemas.length === 0) this.#explainNone(value, place, explanation);
    else if (this.#isOneOf && passingSchemas.length > 1)
      explanation.add(place, custom('oneOf', 'Matches more than one schema under "oneOf"', { passingSchemas }));
  }

  /** If none passes, the value is refused anyway, and its keys should not be blamed as well. */
  mark(value: unknown, marks: Marks): void {
    const passing = this.#passing(value, marks.session);
    const candidates = passing.length > 0 ? passing : this.#candidates(value);
    for (const index of candidates.length > 0 ? candidates : this.#fitting) this.#rules[index].mark(value, marks);
  }

  /** The option that the value's tag names, or none. Gives nothing if the value has no tag. */
  #named(value: unknown): readonly number[] | undefined {
    const tag = this.#tag && childAt(value, this.#tag.key);
    if (tag === undefined) return undefined;
    const chosen = this.#tag?.options.get(tag as Primitive);
    return chosen === undefined ? [] : [this.#fitting[chosen]];
  }

  #candidates(value: unknown): readonly number[] {
    const named = this.#named(value);
    if (!named || this.#untagged.length === 0) return named ?? this.#fitting;
    return [...named, ...this.#untagged].sort((a, b) => a - b);
  }

  #passing(value: unknown, session: Session): number[] {
    return this.#candidates(value).filter((index) => this.#rules[index].passes(value, session));
  }

  /** As for `v.union`: if the value's type or tag leaves one option, that option's issues say most. */
  #explainNone(value: unknown, place: Place, explanation: Explanation): void {
    const received = typeName(value);
    const fitting = this.#named(value) ?? this.#fitting.filter((index) => admits(this.#options[index], received));
    // An option that is a choice itself would name only its own types.
    const types = fitting.length > 1 || this.#tag ? undefined : this.#types();
    if (types && !isAmong(types, received))
      explanation.add(place, { code: 'invalid_type', expected: [...new Set(types)].join(' | '), received });
    else if (fitting.length === 1) this.#rules[fitting[0]].explain(value, place, explanation);
    else if (this.#tag && this.#untagged.length === 0)
      explanation.add(
        place,
        { code: 'invalid_union_discriminator', options: [...this.#tag.options.keys()] },
        this.#tag.key,
      );
    else explanation.add(place, this.#listOptions(value, place, explanation));
  }

  #listOptions(value: unknown, place: Place, { session, most }: Explanation): IssueData {
    // Paid before going down, so that a recursive choice runs out there.
    const rules = session.nestedIssuesLeft > 0 ? this.#rules : [];
    session.nestedIssuesLeft -= rules.length;
    const unionErrors = rules.map((rule) => {
      const own = new Explanation(session, Math.max(1, Math.min(most, session.nestedIssuesLeft)));
      rule.explain(value, place, own);
      session.nestedIssuesLeft -= own.issues.length - 1;
      return stacklessError(own.issues.map(concluded));
    });
    return { code: 'invalid_union', unionErrors };
  }
}
