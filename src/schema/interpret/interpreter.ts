import type { IssueData, ValIssue } from '../issues.js';
import { memo } from '../memo.js';
import type { Kind, Node } from '../node.js';
import { collectionParsers } from './collections.js';
import { isTooDeep, MAX_DEPTH } from './depth.js';
import { effectParsers } from './effects.js';
import { issuesOf } from './findings.js';
import { foreignParsers } from './foreign.js';
import { intersectionParsers } from './intersection.js';
import { keywordParsers } from './keywords.js';
import { objectParsers } from './objects.js';
import { isPending, NotValid, settled } from './outcome.js';
import type { ParserOf, Parsers } from './parsers.js';
import { type Finding, type Parser, type Place, ROOT, type Run, type Settings } from './run.js';
import { scalarParsers } from './scalars.js';
import { stepParsers } from './steps.js';
import { unionParsers } from './unions.js';
import { wrapperParsers } from './wrappers.js';

const PARSERS: Parsers<Kind> = {
  ...scalarParsers,
  ...objectParsers,
  ...collectionParsers,
  ...unionParsers,
  ...intersectionParsers,
  ...wrapperParsers,
  ...effectParsers,
  ...foreignParsers,
  ...keywordParsers,
  ...stepParsers,
  native: (node) => node.parser,
};

/** The interpreter for `node`: closures, so it needs no code generation. It defines what a schema means. */
export const parserOf: ParserOf = /* @__PURE__ */ memo((node: Node) =>
  (PARSERS[node.kind] as (node: Node, parserOf: ParserOf) => Parser)(node, parserOf),
);

/** An invalid value. Its issues are worded only if someone asks. */
export class Rejection {
  constructor(
    readonly findings: readonly Finding[],
    private readonly settings: Settings,
  ) {}

  issues(): ValIssue[] {
    return issuesOf(this.findings, this.settings.errorMap);
  }
}

/** The rejection of a whole input, for a reason that no schema has a say in. */
export function rejectionOf(data: IssueData): Rejection {
  return new Rejection([{ data, place: ROOT, input: undefined, node: {} }], { async: false, maxIssues: 1 });
}

/** A validation that waits for a user's promise. `outcome` is the value or a `Rejection`. */
export class Deferred {
  constructor(readonly promise: Promise<{ outcome: unknown }>) {}
}

function rejectIfTooDeep(error: unknown, { session }: Run, input: unknown, place: Place): Rejection {
  if (!isTooDeep(error, session)) throw error;
  const data = { code: 'item_too_deep', maximum: MAX_DEPTH } as const;
  return new Rejection([{ data, place, input, node: {} }], session.settings);
}

function conclude(outcome: unknown, run: Run, input: unknown, place: Place): unknown {
  if (!(outcome instanceof NotValid)) return outcome;
  if (!isPending(outcome)) return new Rejection(run.findings, run.session.settings);
  return new Deferred(
    Promise.resolve(settled(outcome)).then(
      (box) => ({ outcome: conclude(box.outcome, run, input, place) }),
      (error) => ({ outcome: rejectIfTooDeep(error, run, input, place) }),
    ),
  );
}

/** Validates `input`. Gives the value, a `Rejection`, or a `Deferred` if the settings allow that. */
export function interpret(parser: Parser, input: unknown, settings: Settings, place: Place = ROOT): unknown {
  const run: Run = { session: { settings, recursions: 0 }, findings: [], trial: undefined };
  try {
    return conclude(parser(input, run, place), run, input, place);
  } catch (error) {
    return rejectIfTooDeep(error, run, input, place);
  }
}
