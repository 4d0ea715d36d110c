import { memo } from '../memo.js';
import type { Kind, Node } from '../node.js';
import { collectionParsers } from './collections.js';
import { effectParsers } from './effects.js';
import { foreignParsers } from './foreign.js';
import { intersectionParsers } from './intersection.js';
import { keywordParsers } from './keywords.js';
import { objectParsers } from './objects.js';
import type { ParserOf, Parsers } from './parsers.js';
import type { Parser } from './run.js';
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
