import type { IssueData, PathKey } from '../issues.js';
import type { Node, RefinementContext } from '../node.js';
import { ABORTED, after, afterCallback, dirty, NotValid } from './outcome.js';
import type { Parsers } from './parsers.js';
import { type Place, pathOf, type Run, report } from './run.js';

type EffectNode = Node<'refine' | 'transform' | 'preprocess'>;

/** One call of a user's function, and what it reported. */
class Call implements RefinementContext {
  #status: 'valid' | 'dirty' | 'aborted' = 'valid';
  readonly #place: Place;
  // An own function, because users take it off the context: `(value, { addIssue }) => …`.
  readonly addIssue: (issue: IssueData) => void;

  constructor(node: EffectNode, value: unknown, run: Run, place: Place) {
    this.#place = place;
    this.addIssue = (issue) => {
      report(run, node, place, value, issue);
      if (this.#status !== 'aborted') this.#status = issue.fatal ? 'aborted' : 'dirty';
    };
  }

  get path(): PathKey[] {
    return pathOf(this.#place);
  }

  /** `outcome`, made dirty or aborted as the call's issues demand. */
  conclude(outcome: unknown): unknown {
    if (this.#status === 'aborted') return ABORTED;
    return this.#status === 'dirty' && !(outcome instanceof NotValid) ? dirty(outcome) : outcome;
  }
}

export const effectParsers: Parsers<EffectNode['kind']> = {
  refine: (node, parserOf) => {
    const parse = parserOf(node.inner);
    const { effect } = node;
    return (input, run, place) =>
      after(parse(input, run, place), (outcome) => {
        if (outcome === ABORTED) return ABORTED;
        const value = outcome instanceof NotValid ? outcome.value : outcome;
        const call = new Call(node, value, run, place);
        return afterCallback(effect(value, call), run, () => call.conclude(outcome));
      });
  },

  transform: (node, parserOf) => {
    const parse = parserOf(node.inner);
    const { effect } = node;
    return (input, run, place) =>
      after(parse(input, run, place), (outcome) => {
        if (outcome instanceof NotValid) return ABORTED;
        const call = new Call(node, outcome, run, place);
        return afterCallback(effect(outcome, call), run, (value) => call.conclude(value));
      });
  },

  preprocess: (node, parserOf) => {
    const parse = parserOf(node.inner);
    const { effect } = node;
    return (input, run, place) => {
      const call = new Call(node, input, run, place);
      return afterCallback(effect(input, call), run, (value) =>
        call.conclude(value) === ABORTED
          ? ABORTED
          : after(parse(value, run, place), (outcome) => call.conclude(outcome)),
      );
    };
  },
};
