import { WHOLE_FILE } from '../../node/file-chunks.js';
import { holdsPlainText, nextLineStart } from '../../node/ranges.js';
import type { StoredFile } from '../../node/stored-file.js';
import { UNKNOWN } from '../../schema/node.js';
import { impliedFormat, readOptions } from '../../stream/reader.js';
import type { Part } from '../types.js';
import { readPart } from './read-part.js';

/** Reads the first item, so that what a single stream would say of the file's beginning is said the same way. */
async function beginsAsLines(whole: Part): Promise<boolean> {
  const first = {
    ...whole,
    // An item that is not held may be the whole file, which would then be read twice.
    limits: { ...whole.limits, maxItems: 1, ...(whole.holds && { maxItemBytes: whole.holds }) },
    holds: undefined,
    keepsValid: undefined,
    keepsRejectText: false,
    locations: 0,
  };
  for await (const { format, rejects, ending } of readPart(UNKNOWN, first, 'batched')) {
    if (whole.holds && rejects[0]?.truncated) break;
    if (ending) return format === 'lines' && !ending.failure;
  }
  return false;
}

/** Whether an input is NDJSON whose parts can be validated without knowing of each other. */
async function canSplit(whole: Part, file: StoredFile): Promise<boolean> {
  const settings = readOptions(whole.limits);
  const { maxItems, skipItems, maxBytes, prefix, encoding = 'utf-8' } = settings;
  if ((whole.format ?? impliedFormat(settings) ?? 'lines') !== 'lines') return false;
  // These limits, and the parts of a CRI line, depend on all that came before, and another encoding shifts the offsets.
  if (maxItems !== Number.POSITIVE_INFINITY || maxBytes < file.size || encoding !== 'utf-8') return false;
  return skipItems === 0 && prefix !== 'cri' && holdsPlainText(file) && beginsAsLines(whole);
}

const SMALLEST_PART = 64 * 1024;

/** Sizes parts so that a file has about `count` of them, unless the user has chosen a size. */
export function partSizer(count: number, largest: number, chosen: number | undefined): (fileBytes: number) => number {
  return (fileBytes) => chosen ?? Math.min(largest, Math.max(SMALLEST_PART, Math.ceil(fileBytes / count)));
}

/** The input in ranges of lines if there are workers and it can be split, and otherwise whole. */
export async function* partsOf(
  whole: Part,
  partBytes: ((fileBytes: number) => number) | undefined,
): AsyncGenerator<Part, void> {
  const { file } = whole;
  // A member's checksum is of the whole.
  if (!partBytes || !file || whole.member || !(await canSplit(whole, file))) return yield whole;
  const step = partBytes(file.size);
  for (let start = 0; start < WHOLE_FILE.end; ) {
    const next = start + step < file.size ? await nextLineStart(file, start + step, file.size) : file.size;
    // The last part has no end, so that a file that grows is read as far as one thread would read it.
    const end = next < file.size ? next : WHOLE_FILE.end;
    yield { ...whole, format: 'lines', isDetected: !whole.format, range: { start, end } };
    start = end;
  }
}
