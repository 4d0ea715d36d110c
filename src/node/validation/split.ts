import { stat } from 'node:fs/promises';
import { UNKNOWN } from '../../schema/node.js';
import { readOptions } from '../../stream/options.js';
import { isSplittable } from '../ranges.js';
import { isUrl, STANDARD_STREAM } from './input.js';
import { readPart } from './read-part.js';
import type { Part } from './types.js';

/** The size of an input that is a regular file. */
export async function sizeOf(input: string): Promise<number | undefined> {
  if (input === STANDARD_STREAM || isUrl(input)) return undefined;
  const stats = await stat(input).catch(() => undefined);
  return stats?.isFile() ? stats.size : undefined;
}

/** Reads the first item, so that what a single stream would say of the file's beginning is said the same way. */
async function beginsAsLines(whole: Part): Promise<boolean> {
  const first = { ...whole, limits: { ...whole.limits, maxItems: 1 }, keepsValid: undefined, keepsRejectText: false };
  for await (const { format, ending } of readPart(UNKNOWN, first, false)) {
    if (ending) return format === 'lines' && !ending.failure;
  }
  return false;
}

/** Whether an input is NDJSON whose parts can be validated without knowing of each other. */
export async function canSplit(whole: Part): Promise<boolean> {
  const size = await sizeOf(whole.input);
  const { maxItems, maxBytes, encoding = 'utf-8' } = readOptions(whole.limits);
  // These limits depend on all that came before, and another encoding shifts the offsets.
  if (size === undefined || maxItems !== Number.POSITIVE_INFINITY || maxBytes < size || encoding !== 'utf-8')
    return false;
  return (await beginsAsLines(whole)) && isSplittable(whole.input);
}

const SMALLEST_PART = 64 * 1024;

/** Sizes parts so that a file has about `count` of them, unless the user has chosen a size. */
export function partSizer(count: number, largest: number, chosen: number | undefined): (fileBytes: number) => number {
  return (fileBytes) => chosen ?? Math.min(largest, Math.max(SMALLEST_PART, Math.ceil(fileBytes / count)));
}

/** The input in ranges of lines if there are workers and it can be split, and otherwise whole. */
export async function* partsOf(
  input: Part,
  partBytes: ((fileBytes: number) => number) | undefined,
): AsyncGenerator<Part, void> {
  const size = partBytes && (await sizeOf(input.input));
  if (!partBytes || size === undefined) return yield input;
  const whole = { ...input, isFile: true };
  if (!(await canSplit(whole))) return yield whole;
  const step = partBytes(size);
  for (let start = 0; start === 0 || start < size; start += step) {
    // The last part has no end, so that a file that grows is read as far as one thread would read it.
    const end = start + step < size ? start + step : Number.MAX_SAFE_INTEGER;
    yield { ...whole, format: 'lines', range: { start, end } };
  }
}
