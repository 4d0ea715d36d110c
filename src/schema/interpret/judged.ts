import { ABORTED, abort, Trouble } from './outcome.js';
import type { Parsers } from './parsers.js';
import { type Run, report, wrongType } from './run.js';

const QUIET = { async: false, maxIssues: 0 };

export const judgedParsers: Parsers<'judged'> = {
  judged: (node, parserOf) => {
    const shortcut = node.shortcut && parserOf(node.shortcut);
    return (input, run, place) => {
      if (input === undefined) return abort(run, node, place, input, wrongType('any', input));
      if (shortcut) {
        const quiet: Run = { session: { settings: QUIET, recursions: 0 }, findings: [], trial: undefined };
        try {
          if (!(shortcut(input, quiet, place) instanceof Trouble)) return input;
        } finally {
          run.session.recursions += quiet.session.recursions;
        }
      }
      if (run.session.settings.maxIssues === 0) return node.passes(input) ? input : ABORTED;
      const issues = node.issues(input);
      for (const issue of issues) report(run, node, place, input, issue);
      return issues.length === 0 ? input : ABORTED;
    };
  },
};
