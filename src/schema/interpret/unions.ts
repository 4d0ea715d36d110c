import type { Primitive } from '../issues.js';
import type { Node } from '../node.js';
import { isMembers } from '../values.js';
import { memberReader } from './objects.js';
import { ABORTED, abort, after, isPending, NotValid } from './outcome.js';
import type { Parsers } from './parsers.js';
import {
  branchOf,
  type Finding,
  keep,
  type Parser,
  type Place,
  type Remembered,
  type Run,
  samePlace,
  type Trial,
  wrongType,
} from './run.js';

const TOLERATED_WASTE = 256;

export function firstMatch(node: Node<'union'>, options: Parser[]): Parser {
  const reject = (input: unknown, run: Run, place: Place, outcomes: unknown[], branches: Finding[][]): unknown => {
    // An option of the right type that only broke a rule says more than the list of all options would.
    const nearest = outcomes.findIndex((outcome) => outcome !== ABORTED);
    if (nearest >= 0) {
      for (const finding of branches[nearest]) keep(run, finding);
      return outcomes[nearest];
    }
    keep(run, { data: { code: 'invalid_union', unionErrors: [] }, place, input, node, branches });
    return ABORTED;
  };

  const tryFrom = (
    input: unknown,
    run: Run,
    place: Place,
    trial: Trial,
    outcomes: unknown[],
    branches: Finding[][],
  ) => {
    while (outcomes.length < options.length) {
      const branch = branchOf(run, trial);
      const enteredBefore = trial.entered;
      const outcome = options[outcomes.length](input, branch, place);
      if (!(outcome instanceof NotValid)) return outcome;
      const noteFailure = (failure: unknown): void => {
        trial.wasted += trial.entered - enteredBefore;
        outcomes.push(failure);
        branches.push(branch.findings);
      };
      if (isPending(outcome)) {
        return after(outcome, (late): unknown => {
          if (!(late instanceof NotValid)) return late;
          noteFailure(late);
          return tryFrom(input, run, place, trial, outcomes, branches);
        });
      }
      noteFailure(outcome);
    }
    return reject(input, run, place, outcomes, branches);
  };

  const remembered = (input: unknown, run: Run, place: Place, trial: Trial): unknown => {
    trial.verdicts ??= new Map();
    const verdicts = trial.verdicts.get(node) ?? new Map<unknown, Remembered>();
    trial.verdicts.set(node, verdicts);
    let verdict = verdicts.get(input);
    if (!verdict || !samePlace(verdict.place, place)) {
      const own = branchOf(run);
      verdict = { place, outcome: tryFrom(input, own, place, trial, [], []), findings: own.findings };
      verdicts.set(input, verdict);
    }
    const { findings } = verdict;
    return after(verdict.outcome, (outcome) => {
      for (const finding of findings) keep(run, finding);
      return outcome;
    });
  };

  return (input, run, place) => {
    const trial = run.trial ?? { entered: 0, wasted: 0, verdicts: undefined };
    trial.entered++;
    if (trial.wasted > TOLERATED_WASTE) return remembered(input, run, place, trial);
    return tryFrom(input, run, place, trial, [], []);
  };
}

export const unionParsers: Parsers<'union' | 'tagged'> = {
  union: (node, parserOf) => firstMatch(node, node.options.map(parserOf)),

  tagged: (node, parserOf) => {
    const readTag = memberReader(node.key);
    const options = new Map([...node.options].map(([tag, option]) => [tag, parserOf(option)]));
    return (input, run, place) => {
      if (!isMembers(input)) return abort(run, node, place, input, wrongType('object', input));
      const parse = options.get(readTag(input) as Primitive);
      if (parse) return parse(input, run, place);
      const tags = [...options.keys()];
      return abort(run, node, place, input, { code: 'invalid_union_discriminator', options: tags, path: [node.key] });
    };
  },
};
