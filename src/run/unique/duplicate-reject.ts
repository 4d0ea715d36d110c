import { bytesAt } from '../../node/stored-file.js';
import { isLineEnd } from '../../scan/ascii.js';
import type { ValIssue } from '../../schema/issues.js';
import type { Segment } from '../../stream/calls/path.js';
import type { Occurrence } from '../../stream/unique/seen.js';
import { duplicateIssue } from '../../stream/unique/unique-values.js';
import { receivedBy } from '../causes/received.js';
import { storedIssues, storedText } from '../parts/stored-issues.js';
import { columnAt } from '../places/columns.js';
import { excerptOf, locationsOf, spansFor } from '../places/locate.js';
import type { Part, Reject } from '../types.js';
import type { Placed } from './value-rows.js';

type Range = Part & { readonly [Name in 'file' | 'range']-?: NonNullable<Part[Name]> };

/** Whether the part's items stand in its file as they are. A prefix may cut one into pieces. */
export const isPlainRange = (part: Part): part is Range =>
  part.file !== undefined && part.range !== undefined && part.limits.prefix === undefined;

/** An item, with all that precedes it on its line. */
function lineOf({ file, range }: Range, { offset, length }: Placed): { line: Uint8Array; start: number } {
  for (let most = 16; ; most *= 16) {
    const start = Math.min(most, offset);
    const line = bytesAt(file.fd, range.start + offset - start, start + length);
    if (line.length < start + length) throw new Error('The file has become shorter while it was read');
    if (start === offset || line.subarray(0, start).some(isLineEnd)) return { line, start };
  }
}

/** What the part's reader would have made of its `nth` duplicate, had it known. */
export function duplicateReject(
  part: Range,
  paths: readonly (readonly Segment[])[],
  placed: Placed,
  first: Occurrence,
  nth: number,
): Reject {
  const { line, start } = lineOf(part, placed);
  const bytes = line.subarray(start);
  const issues = storedIssues([duplicateIssue(bytes, paths, first) as ValIssue]);
  const { index, offset, length } = placed;
  const received = receivedBy(issues, [], bytes);
  const reject: Reject = { index, line: placed.line, offset, length, issues, received, validBefore: 0 };
  if (part.keepsRejectText) Object.assign(reject, storedText(bytes, undefined));
  if (nth >= part.locations) return reject;
  const spans = spansFor(bytes, issues, true);
  const anchor = { at: 0, line: placed.line, offset, column: columnAt(line, 0, start, 1) };
  issues[0].at = locationsOf(bytes, spans, [anchor])[0];
  if (nth < part.excerpts) reject.excerpts = [excerptOf(bytes, spans[0])];
  return reject;
}
