// What `strict` refuses, each with its cure. A repeated key is in held-text.ts.
import type { IssueData } from '../../schema/issues.js';

export type Fault = IssueData & { message: string };

const encoding = (message: string): Fault => ({ code: 'invalid_encoding', message });
const syntax = (message: string): Fault => ({ code: 'invalid_json', message });

/** DuckDB's `maximum_object_size`. Whether it takes a longer line depends on where that stands in the file. */
export const LONGEST_LINE = 16 * 1024 * 1024;
/** PostgreSQL 15 runs out of stack between 10,000 and 15,000 levels, and another build may need more for each. */
export const MOST_LEVELS = 5000;

const REWRITE = 'Without --strict, --valid FILE writes each on a line of its own';

export const MARK = encoding('A byte-order mark (BOM) stands before the JSON. Save the file as UTF-8 without one');
export const WIDE = encoding('The input is UTF-16. Save it as UTF-8, without a byte-order mark');
export const NULL_CHARACTER = encoding('The string holds \\u0000 (NUL), which PostgreSQL cannot load. Remove it');
export const HALF_PAIR = encoding(
  'The string holds half of a surrogate pair, as if it were cut inside an emoji, which PostgreSQL and DuckDB cannot load. Remove the half, or write \\ufffd',
);
export const HUGE_NUMBER = syntax(
  'The number is beyond the range of a 64-bit float, so a loader such as pyarrow refuses it or reads Infinity. Write it as a string',
);
export const LONG_NUMBER = syntax(
  'The number has more digits or decimal places than PostgreSQL can load. Round it, or write it as a string',
);
export const TOO_DEEP: Fault = {
  code: 'item_too_deep',
  maximum: MOST_LEVELS,
  message: `The value is nested deeper than ${MOST_LEVELS} levels, which PostgreSQL may have no stack for. Flatten it`,
};
export const LONG_LINE: Fault = {
  code: 'item_too_large',
  maximum: LONGEST_LINE,
  message: 'The line is longer than 16 MB, which is the most that DuckDB loads by default. Split the item',
};
const mixed = (own: string, first: string): Fault =>
  syntax(
    `The line ends in ${own} and the first in ${first}, and PostgreSQL cannot load a file that mixes them. ${REWRITE}, ended by LF`,
  );
export const LF_AMONG_CRLF = mixed('LF', 'CRLF');
export const CRLF_AMONG_LF = mixed('CRLF', 'LF');
export const EMPTY_LINE = syntax('The line is empty, and NDJSON has a value on every line. Remove it');
export const LONE_RETURN = syntax('The line ends in a lone CR (carriage return). End it with LF or CRLF');
export const NO_LINE_END = syntax('The last line has no line end, as if it were cut off. Add a newline');
export const SPANS_LINES = syntax(`The value spans several lines, but NDJSON has one value on each line. ${REWRITE}`);
export const SHARES_LINE = syntax(
  `The value is not alone on its line, but NDJSON has one value on each line. ${REWRITE}`,
);
export const IN_ARRAY = syntax(`The items are in one array, but NDJSON has one value on each line. ${REWRITE}`);
export const IN_EVENTS = syntax(
  `The items are server-sent events, but NDJSON has only a value on each line. ${REWRITE}`,
);
export const SEPARATED = syntax(
  `An RFC 7464 separator stands before the value, which NDJSON does not have. ${REWRITE}`,
);
export const SECOND_VALUE = syntax(
  `Another value follows the first, so this is neither one document nor NDJSON. ${REWRITE}. If values in a row are meant, pass --format values`,
);
