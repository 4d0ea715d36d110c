import { REFUSED } from '../node.js';
import type { Members } from '../values.js';
import { MAX_DEPTH, TooDeep } from './depth.js';
import { abort } from './outcome.js';
import type { Parsers } from './parsers.js';
import type { Place } from './run.js';

export const stepParsers: Parsers<'step' | 'dependent'> = {
  step: (node) => (input, run, place) => {
    const output = node.apply(input);
    return output === REFUSED ? abort(run, node, place, input, node.issue(input)) : output;
  },

  dependent: (node, parserOf) => (input, run, place) => {
    // What is chosen may be the schema around this one, so this is a way to recurse.
    if (place.depth > MAX_DEPTH) throw new TooDeep();
    run.session.recursions++;
    const enclosing: Members[] = [];
    for (let step: Place | undefined = place; step; step = step.parent) if (step.holder) enclosing.push(step.holder);
    return parserOf(node.choose(enclosing))(input, run, place);
  },
};
