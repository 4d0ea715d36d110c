import { type Node, REFUSED } from '../node.js';

/** For a string. */
export const PARSE_JSON: Node<'step'> = {
  kind: 'step',
  name: 'jsonString',
  apply: (text) => {
    try {
      return JSON.parse(text as string);
    } catch {
      return REFUSED;
    }
  },
  issue: () => ({ code: 'invalid_string', validation: 'json' }),
};
