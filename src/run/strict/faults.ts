// What `strict` refuses, each with its cure. A repeated key is in repeated-keys.ts.
import type { IssueData } from '../../schema/issues.js';

export type Fault = IssueData & { message: string };

const encoding = (message: string): Fault => ({ code: 'invalid_encoding', message });
const layout = (message: string): Fault => ({ code: 'invalid_json', message });

const REWRITE = 'Without --strict, --valid FILE writes each on a line of its own';

export const MARK = encoding('A byte-order mark (BOM) stands before the JSON. Save the file as UTF-8 without one');
export const WIDE = encoding('The input is UTF-16. Save it as UTF-8, without a byte-order mark');
export const EMPTY_LINE = layout('The line is empty, and NDJSON has a value on every line. Remove it');
export const LONE_RETURN = layout('The line ends in a lone CR (carriage return). End it with LF or CRLF');
export const NO_LINE_END = layout('The last line has no line end, as if it were cut off. Add a newline');
export const SPANS_LINES = layout(`The value spans several lines, but NDJSON has one value on each line. ${REWRITE}`);
export const SHARES_LINE = layout(
  `The value is not alone on its line, but NDJSON has one value on each line. ${REWRITE}`,
);
export const IN_ARRAY = layout(`The items are in one array, but NDJSON has one value on each line. ${REWRITE}`);
export const SEPARATED = layout(
  `An RFC 7464 separator stands before the value, which NDJSON does not have. ${REWRITE}`,
);
export const SECOND_VALUE = layout(
  `Another value follows the first, so this is neither one document nor NDJSON. ${REWRITE}. If values in a row are meant, pass --format values`,
);
