// Docker stores a long line in parts, and with `-t` prints a timestamp before each, but no line end between them.

export const PART_BYTES = 16 * 1024;
/** Docker writes all nine digits, whatever they are. */
const STAMP = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}(?:Z|[+-]\d\d:\d\d) /;
/** U+FFFD. The JSON log driver writes it for each byte that is not UTF-8, as those of a character that it has cut. */
const REPLACEMENT = '\xef\xbf\xbd';
/** A part has the time of its line, or in older versions the time when it was read. */
const LATEST_MS = 10_000;

type Span = [start: number, end: number];

/** The parts from `first` on, if a later stamp and `details` stand wherever Docker would have cut the line. */
function partsFrom(line: string, first: number, stamp: string, details: string): Span[] | undefined {
  const parts: Span[] = [];
  for (let start = first; ; ) {
    const cut = start + PART_BYTES;
    // Each replacement may have been one byte, and then the cut lies two bytes further on.
    const slack = 2 * (line.slice(start, start + 3 * PART_BYTES).split(REPLACEMENT).length - 1);
    const found = STAMP.exec(line.slice(cut, cut + slack + stamp.length));
    const next = found ? cut + found.index + stamp.length : 0;
    // A time that the program itself logged is from before Docker read the line.
    const isStamp =
      found &&
      found[0] >= stamp &&
      Date.parse(found[0].trim()) - Date.parse(stamp.trim()) <= LATEST_MS &&
      line.startsWith(details, next);
    if (!isStamp) return parts.length > 0 && line.length <= cut + slack ? [...parts, [start, line.length]] : undefined;
    parts.push([start, cut + found.index]);
    start = next + details.length;
  }
}

/** Where the parts are, if this is such a line. `line` has a character for each byte, and its prefix ends at `rest`. */
export function dockerParts(line: string, rest: number): Span[] | undefined {
  const found = STAMP.exec(line.slice(0, rest + 1));
  if (!found) return undefined;
  const [stamp] = found;
  const after = found.index + stamp.length;
  // What a pattern takes after the stamp is the program's own, or Docker's `--details`, which each part repeats.
  const details = line.slice(after, rest);
  return partsFrom(line, after, stamp, '') ?? (details ? partsFrom(line, rest, stamp, details) : undefined);
}
