import { stacklessError } from '../error.js';
import type { CatchContext } from '../node.js';
import { MAX_DEPTH, TooDeep } from './depth.js';
import { issuesOf } from './findings.js';
import { after, afterCallback, NotValid } from './outcome.js';
import type { Parsers } from './parsers.js';
import { branchOf, type Parser } from './run.js';

export const wrapperParsers: Parsers<'lazy' | 'optional' | 'nullable' | 'readonly' | 'default' | 'catch' | 'pipe'> = {
  lazy: (node, parserOf) => {
    let parse: Parser | undefined;
    return (input, run, place) => {
      if (place.depth > MAX_DEPTH) throw new TooDeep();
      run.session.recursions++;
      parse ??= parserOf(node.resolve());
      return parse(input, run, place);
    };
  },

  optional: (node, parserOf) => {
    const parse = parserOf(node.inner);
    return (input, run, place) => (input === undefined ? input : parse(input, run, place));
  },

  nullable: (node, parserOf) => {
    const parse = parserOf(node.inner);
    return (input, run, place) => (input === null ? input : parse(input, run, place));
  },

  readonly: (node, parserOf) => {
    const parse = parserOf(node.inner);
    const freeze = (outcome: unknown): unknown =>
      outcome instanceof NotValid || ArrayBuffer.isView(outcome) ? outcome : Object.freeze(outcome);
    return (input, run, place) => after(parse(input, run, place), freeze);
  },

  default: ({ inner, fallback }, parserOf) => {
    const parse = parserOf(inner);
    return (input, run, place) => {
      if (input !== undefined) return parse(input, run, place);
      return parse(typeof fallback === 'function' ? fallback() : fallback, run, place);
    };
  },

  catch: ({ inner, fallback }, parserOf) => {
    const parse = parserOf(inner);
    return (input, run, place) => {
      const branch = branchOf(run);
      return after(parse(input, branch, place), (outcome) => {
        if (!(outcome instanceof NotValid)) return outcome;
        if (typeof fallback !== 'function') return fallback;
        const context: CatchContext = {
          input,
          get error() {
            return stacklessError(issuesOf(branch.findings, run.session.settings.errorMap));
          },
        };
        return afterCallback(fallback(context), run, (value) => value);
      });
    };
  },

  pipe: (node, parserOf) => {
    const parseFrom = parserOf(node.from);
    const parseTo = parserOf(node.to);
    return (input, run, place) =>
      after(parseFrom(input, run, place), (outcome) =>
        outcome instanceof NotValid ? outcome : parseTo(outcome, run, place),
      );
  },
};
