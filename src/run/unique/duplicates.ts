// `unique` and `primaryKey` across the parts and inputs of a run. Whether an item is a duplicate is decided here, in the
// order of the merging, so that it does not depend on who has read which part.
import type { Node } from '../../schema/node.js';
import type { Segment } from '../../stream/calls/path.js';
import { Added } from '../../stream/unique/seen.js';
import { readPart } from '../parts/read-part.js';
import type { Batches, Workers } from '../parts/schedule.js';
import type { Batch, Part, Reject } from '../types.js';
import { cutBatch, withRejected } from './batch-edits.js';
import { duplicateReject, isPlainRange } from './duplicate-reject.js';
import { RunMemory } from './run-memory.js';
import { ValueRows } from './value-rows.js';

const MOST_DUPLICATES_IN_BATCH = 1000;
const TEXT_IN_BATCH = 1024 * 1024;

/** How much of a part has gone to the merging. */
interface Progress {
  items: number;
  duplicates: number;
  /** For a part that is to be read again. */
  driftAfter: number | undefined;
}

export class Duplicates {
  constructor(
    private readonly item: Node,
    private readonly paths: readonly (readonly Segment[])[],
    readonly memory = new RunMemory(),
  ) {}

  /** A part that is read in its turn asks the memory itself. Its first `done` items are left out. */
  async *read(part: Part, signal: AbortSignal, done = 0): AsyncGenerator<Batch, void> {
    let items = 0;
    for await (const batch of readPart(this.item, part, 'prompt', signal, this.memory)) {
      const known = Math.min(done - items, batch.items);
      if (known <= 0) yield batch;
      else if (known < batch.items || batch.ending)
        yield { ...cutBatch(batch, (batch.skipped ?? 0) + items, known)[1], drift: batch.drift };
      items += batch.items;
      this.#noteMerged(batch, items, signal);
    }
  }

  /** The same workers, whose batches have their duplicates found as they are merged. */
  over(workers: Workers): Workers {
    const start: Workers['start'] = (part, signal) => {
      const stopper = new AbortController();
      const callOff = (): void => stopper.abort();
      signal.addEventListener('abort', callOff);
      const batches = workers.start(part, stopper.signal);
      return batches && this.#sifted(batches, part, signal, callOff);
    };
    return { capacity: workers.capacity, partBytes: workers.partBytes, leftWhole: workers.leftWhole, start };
  }

  async *#sifted(batches: Batches, part: Part, signal: AbortSignal, callOff: () => void): AsyncGenerator<Batch, void> {
    const progress = { items: 0, duplicates: 0, driftAfter: part.driftAfter };
    for await (const batch of { [Symbol.asyncIterator]: () => batches }) {
      if (signal.aborted) return;
      if (yield* this.#sift(batch, part, progress, signal)) continue;
      this.memory.forgetPart();
      callOff();
      return yield* this.read({ ...part, driftAfter: progress.driftAfter }, signal, progress.items);
    }
  }

  /** Gives false at an item that can only be described by reading the part again. */
  *#sift(batch: Batch, part: Part, progress: Progress, signal: AbortSignal): Generator<Batch, boolean> {
    const rows = new ValueRows(batch.values ?? new Uint8Array());
    let rest = batch;
    let found: Reject[] = [];
    let text = 0;
    for (let entry = rows.addTo(this.memory); entry !== Added.New; entry = rows.addTo(this.memory)) {
      if (entry === Added.NoRoom || !isPlainRange(part)) return false;
      const placed = rows.latest;
      found.push(duplicateReject(part, this.paths, placed, this.memory.firstOf(entry), progress.duplicates++));
      text += placed.length;
      if (found.length < MOST_DUPLICATES_IN_BATCH && text < TEXT_IN_BATCH) continue;
      const [head, tail] = cutBatch(rest, progress.items, placed.index + 1 - progress.items);
      yield* this.#handOver(head, found, progress, signal);
      [rest, found, text] = [tail, [], 0];
    }
    yield* this.#handOver(rest, found, progress, signal);
    return true;
  }

  *#handOver(batch: Batch, duplicates: Reject[], progress: Progress, signal: AbortSignal): Generator<Batch, void> {
    yield withRejected(batch, progress.items, duplicates);
    progress.items += batch.items;
    progress.driftAfter = batch.drift?.items ?? progress.driftAfter;
    this.#noteMerged(batch, progress.items, signal);
  }

  /** The merging asks for the next batch only once it has taken all of this one. */
  #noteMerged({ ending }: Batch, items: number, signal: AbortSignal): void {
    // It has then gone on to another input.
    if (signal.aborted) return;
    this.memory.noteMerged();
    if (ending) this.memory.endPart(items, ending.lineEnds);
  }
}
