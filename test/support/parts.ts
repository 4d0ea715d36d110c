import { Readable } from 'node:stream';
import { vi } from 'vitest';
import { readPart } from '../../src/run/parts/read-part.js';
import { UNKNOWN } from '../../src/schema/node.js';
import { cut } from './streams.js';

/** All that one part gives for these bytes, which come on standard input `size` at a time. */
export async function partOf(input, size, options = {}, item = UNKNOWN) {
  const stdin = vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from(cut(Buffer.from(input), size)));
  const part = { input: '-', limits: {}, keepsRejectText: true, locations: 1e9, excerpts: 0, ...options };
  const all = { items: 0, rejects: [], valid: '' };
  for await (const { format, items, rejects, valid, ending } of readPart(item, part, 'batched')) {
    all.items += items;
    all.rejects.push(...rejects);
    all.valid += Buffer.from(valid ?? []);
    Object.assign(all, { format, failure: ending?.failure });
  }
  stdin.mockRestore();
  return all;
}
