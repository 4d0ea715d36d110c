import { isLineEnd } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { isContinuation } from '../../scan/characters.js';
import { type Span, spansOf } from '../../scan/spans.js';
import { lossyText } from '../../scan/text.js';
import { byteOfFlaw } from '../../stream/framing/flaws.js';
import type { Anchor } from '../../stream/framing/joined-text.js';
import type { Excerpt, Location, StoredIssue } from '../types.js';
import { columnAt } from './columns.js';

/** Of each of an excerpt's three parts. */
const EXCERPT_BYTES = 240;

/** What each issue is about: a value, or in an item that is no JSON one character. */
export function spansFor(bytes: Uint8Array, issues: readonly StoredIssue[], isJson: boolean): Span[] {
  if (isJson)
    return spansOf(
      bytes,
      issues.map(({ path }) => path),
    );
  return issues.map((issue) => {
    const start = Math.min(byteOfFlaw(issue) ?? 0, bytes.length);
    let end = Math.min(start + 1, bytes.length);
    while (isContinuation(bytes[end]) && end < start + 4) end++;
    return { start, end };
  });
}

/** Where each span begins in the input. The text is gone over once, however many there are. */
export function locationsOf(bytes: Uint8Array, spans: readonly Span[], anchors: readonly Anchor[]): Location[] {
  const locations: Location[] = [];
  let next = 0;
  let { at, line, offset, column = 1 } = anchors[0];
  for (const index of [...spans.keys()].sort((a, b) => spans[a].start - spans[b].start)) {
    const { start } = spans[index];
    while (next < anchors.length && anchors[next].at <= start) ({ at, line, offset, column = 1 } = anchors[next++]);
    for (let byte = at; byte < start; byte++) {
      if (bytes[byte] === Byte.LineFeed ? bytes[byte - 1] !== Byte.CarriageReturn : bytes[byte] === Byte.CarriageReturn)
        line++;
    }
    column = columnAt(bytes, at, start, column);
    offset += start - at;
    at = start;
    locations[index] = { line, column, offset };
  }
  return locations;
}

/** The span and what stands around it on its line, each cut between characters. */
export function excerptOf(bytes: Uint8Array, { start, end }: Span): Excerpt {
  const forward = (from: number, limit: number): number => {
    let at = from;
    while (
      at < limit &&
      !isLineEnd(bytes[at]) &&
      (at < from + EXCERPT_BYTES || (isContinuation(bytes[at]) && at < from + EXCERPT_BYTES + 3))
    )
      at++;
    return at;
  };
  let first = start;
  while (first > 0 && first > start - EXCERPT_BYTES && !isLineEnd(bytes[first - 1])) first--;
  while (first > 0 && first < start && isContinuation(bytes[first])) first++;
  const markEnd = forward(start, end);
  const last = markEnd < end ? markEnd : forward(end, bytes.length);
  return {
    before: (first > 0 && !isLineEnd(bytes[first - 1]) ? '…' : '') + lossyText(bytes, first, start).trimStart(),
    marked: lossyText(bytes, start, markEnd),
    after: lossyText(bytes, markEnd, last) + (last < bytes.length && !isLineEnd(bytes[last]) ? '…' : ''),
  };
}
