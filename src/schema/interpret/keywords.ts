import { ABORTED, abort } from './outcome.js';
import type { Parsers } from './parsers.js';
import { report, wrongType } from './run.js';

export const keywordParsers: Parsers<'keywords'> = {
  keywords: (node) => (input, run, place) => {
    if (input === undefined) return abort(run, node, place, input, wrongType('any', input));
    const room = run.session.settings.maxIssues - run.findings.length;
    if (room <= 0) return node.passes(input, place.depth) ? input : ABORTED;
    const issues = node.issues(input, room, place.depth);
    for (const issue of issues) report(run, node, place, input, issue);
    return issues.length === 0 ? input : ABORTED;
  },
};
