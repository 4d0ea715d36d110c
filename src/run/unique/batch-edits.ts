// In this file `first` is the index of a batch's first item. Each valid item is one line of the batch's `valid`.
import { Byte } from '../../scan/byte.js';
import type { Batch, Reject } from '../types.js';

function afterLines(bytes: Uint8Array, start: number, count: number): number {
  let at = start;
  for (let left = count; left > 0; left--) at = bytes.indexOf(Byte.LineFeed, at) + 1;
  return at;
}

/** A batch as two, of which the first has `items`. */
export function cutBatch(batch: Batch, first: number, items: number): [Batch, Batch] {
  const { valid } = batch;
  const rejects = batch.rejects.filter(({ index }) => index < first + items);
  const later = batch.rejects.slice(rejects.length);
  const cut = valid ? afterLines(valid, 0, items - rejects.length) : 0;
  for (const reject of later) reject.validBefore -= cut;
  return [
    { ...batch, items, rejects, valid: valid?.subarray(0, cut), ending: undefined },
    { ...batch, items: batch.items - items, rejects: later, valid: valid?.subarray(cut), drift: undefined },
  ];
}

/** Moves items from the valid ones to the rejects. It writes over the batch's `valid`. */
export function withRejected(batch: Batch, first: number, moved: readonly Reject[]): Batch {
  if (moved.length === 0) return batch;
  const { valid } = batch;
  const rejects = [...batch.rejects, ...moved].sort((a, b) => a.index - b.index);
  if (!valid) return { ...batch, rejects };
  let [next, read, written, nextMoved] = [first, 0, 0, 0];
  for (const reject of rejects) {
    const end = afterLines(valid, read, reject.index - next);
    valid.copyWithin(written, read, end);
    written += end - read;
    reject.validBefore = written;
    const isMoved = reject === moved[nextMoved];
    if (isMoved) nextMoved++;
    read = afterLines(valid, end, Number(isMoved));
    next = reject.index + 1;
  }
  valid.copyWithin(written, read);
  return { ...batch, rejects, valid: valid.subarray(0, written + valid.length - read) };
}
