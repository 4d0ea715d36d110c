import { WHOLE_FILE } from '../../node/file-chunks.js';
import { firstLineFeedFollowsReturn, holdsPlainText, isCompressed, nextLineStart } from '../../node/ranges.js';
import { UNKNOWN } from '../../schema/node.js';
import type { Format } from '../../stream/calls/formats.js';
import { readOptions } from '../../stream/calls/options.js';
import { impliedFormat } from '../detect/detect.js';
import type { Part } from '../types.js';
import { readPart } from './read-part.js';

const NOT_LINES = 'only NDJSON, with one item on each line, can be split';

/** Reads the first item, so that what a single stream would say of the file's beginning is said the same way. */
async function formatAtStart(whole: Part): Promise<Format | undefined> {
  const first = {
    ...whole,
    // An item that is not held may be the whole file, which would then be read twice.
    limits: { ...whole.limits, maxItems: 1, ...(whole.holds && { maxItemBytes: whole.holds }) },
    holds: undefined,
    driftAfter: undefined,
    keepsValid: undefined,
    keepsRejectText: false,
    locations: 0,
  };
  for await (const { format, rejects, ending } of readPart(UNKNOWN, first, 'batched')) {
    if (whole.holds && rejects[0]?.truncated) break;
    if (ending) return ending.failure ? undefined : format;
  }
  return undefined;
}

/** Why an input has to be read in one piece, whatever its format proves to be. */
function whyWhole(whole: Part): string | undefined {
  const { file, member } = whole;
  if (!file) return 'it is not a file on disk';
  // A member's checksum is of the whole.
  if (member) return 'it is in an archive';
  const settings = readOptions(whole.limits);
  const { maxItems, skipItems, maxBytes, prefix, encoding = 'utf-8' } = settings;
  if ((whole.format ?? impliedFormat(settings) ?? 'lines') !== 'lines') return NOT_LINES;
  if (maxItems !== Number.POSITIVE_INFINITY) return '--max-items counts from its start';
  if (skipItems > 0) return '--skip-items counts from its start';
  if (maxBytes < file.size) return '--max-bytes counts from its start';
  if (prefix === 'cri') return 'an item under --prefix cri can span several lines';
  if (isCompressed(file)) return 'it is compressed, and can only be unpacked from its start';
  // Another encoding shifts the offsets.
  return encoding === 'utf-8' && holdsPlainText(file) ? undefined : 'it is not UTF-8 text';
}

const SMALLEST_PART = 64 * 1024;

/** Sizes parts so that a file has about `count` of them, unless the user has chosen a size. */
export function partSizer(count: number, largest: number, chosen: number | undefined): (fileBytes: number) => number {
  return (fileBytes) => chosen ?? Math.min(largest, Math.max(SMALLEST_PART, Math.ceil(fileBytes / count)));
}

export interface Splitting {
  /** How large a part of a file of this size should be. */
  readonly partBytes: (fileBytes: number) => number;
  /** Hears of each input that stays one part, and why. */
  readonly leftWhole?: ((input: string, reason: string) => void) | undefined;
}

/** The input in ranges of lines if there are workers and it can be split, and otherwise whole. */
export async function* partsOf(whole: Part, splitting: Splitting | undefined): AsyncGenerator<Part, void> {
  const { file } = whole;
  if (!splitting) return yield whole;
  const reason = whyWhole(whole);
  const format = reason ? undefined : await formatAtStart(whole);
  if (!file || format !== 'lines') {
    splitting.leftWhole?.(whole.input, reason ?? NOT_LINES);
    // Telling an array from a long first line takes a while. With `holds`, less of that line has been looked at.
    return yield format === 'array' && !whole.holds ? { ...whole, format, isDetected: true } : whole;
  }
  const step = splitting.partBytes(file.size);
  const isCrlf = whole.strict ? await firstLineFeedFollowsReturn(file) : undefined;
  for (let start = 0; start < WHOLE_FILE.end; ) {
    const next = start + step < file.size ? await nextLineStart(file, start + step, file.size) : file.size;
    // The last part has no end, so that a file that grows is read as far as one thread would read it.
    const end = next < file.size ? next : WHOLE_FILE.end;
    yield { ...whole, format: 'lines', isDetected: !whole.format, isCrlf, range: { start, end } };
    start = end;
  }
}
