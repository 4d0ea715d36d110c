import { withoutSecrets } from '../../node/secrets.js';
import type { Transfer } from '../../node/transfer.js';
import { codeOf, reasonOf } from '../../node/usage-error.js';
import type { Node } from '../../schema/node.js';
import {
  END,
  openReader,
  type Reading,
  type RejectPolicy,
  readOptions,
  StreamFailure,
  WAIT,
} from '../../stream/reader.js';
import { bytesOf, hintsFor } from '../inputs/open.js';
import type { Batch, Failure, Part, Reject } from '../types.js';
import { inCommandTerms, storedIssues, storedText } from './stored-issues.js';
import { ValidLines } from './valid-lines.js';

const MOST_ISSUES_IN_BATCH = 2000;
const TEXT_IN_BATCH = 1024 * 1024;
// Each batch wakes the main thread, which takes a core from the others.
const BYTES_BETWEEN_BATCHES = 8 * 1024 * 1024;

export function failureOf(error: unknown): Failure {
  if (!(error instanceof StreamFailure))
    return { code: codeOf(error) ?? 'error', message: withoutSecrets(reasonOf(error)) };
  const { code, reason, line, offset, body } = error;
  return {
    code,
    message: inCommandTerms(reason),
    line,
    offset,
    ...(body !== undefined && { body: withoutSecrets(body) }),
  };
}

/** What has been found since the last batch. */
class BatchBuilder implements RejectPolicy {
  readonly valid = new ValidLines();
  readonly transfer: Transfer = { done: 0, total: undefined };
  readonly #keepsText: boolean;
  readonly #encoding: string | undefined;
  #rejects: Reject[] = [];
  #issues = 0;
  #rejectedBytes = 0;
  #itemsTaken = 0;
  #transferredTaken = 0;

  constructor({ keepsRejectText, limits }: Part) {
    this.#keepsText = keepsRejectText;
    this.#encoding = limits.encoding;
  }

  report(...[rejection, { position, bytes }]: Parameters<RejectPolicy['report']>): unknown {
    const issues = storedIssues(rejection.issues());
    const text = this.#keepsText ? storedText(bytes, this.#encoding) : undefined;
    this.#rejects.push({ ...position, length: bytes.length, issues, validBefore: this.valid.length, ...text });
    this.#issues += issues.length;
    // Issues quote their item, so this counts even where the text is not kept.
    this.#rejectedBytes += bytes.length;
    // A promise makes the reader pause, and a batch is taken at a pause.
    return this.#isFull ? Promise.resolve() : undefined;
  }

  get #isFull(): boolean {
    return this.#issues >= MOST_ISSUES_IN_BATCH || this.valid.length + this.#rejectedBytes >= TEXT_IN_BATCH;
  }

  isDue(items: number, isPrompt: boolean): boolean {
    if (this.#isFull || (isPrompt && items > this.#itemsTaken)) return true;
    return this.transfer.done - this.#transferredTaken >= BYTES_BETWEEN_BATCHES;
  }

  take(opened: Reading | undefined, failure?: Failure): Batch {
    // Not the bytes that were read: a stream that stops early is ahead by however much its last chunk held.
    const bytes = failure?.offset ?? opened?.reader.progress.bytes ?? 0;
    const items = opened?.stats.items ?? 0;
    const { done, total } = this.transfer;
    const batch = {
      format: opened?.format,
      bytes,
      items: items - this.#itemsTaken,
      skipped: opened?.reader.skipped,
      valid: this.valid.take(),
      rejects: this.#rejects,
      transferred: done,
      size: total,
    };
    this.#rejects = [];
    this.#issues = 0;
    this.#rejectedBytes = 0;
    this.#itemsTaken = items;
    this.#transferredTaken = done;
    return batch;
  }
}

/** Takes the valid items that are in memory. Gives whether the stream has ended. */
function gather({ reader, format }: Reading, keeps: Part['keepsValid'], valid: ValidLines): boolean {
  if (!keeps) return reader.pass() === END;
  for (let outcome = reader.poll(); outcome !== WAIT; outcome = reader.poll()) {
    if (outcome === END) return true;
    if (keeps === 'parsed') valid.addParsed(outcome);
    else {
      const { bytes, key } = reader.lastWritten;
      valid.addWritten(bytes, key, format !== 'lines');
    }
  }
  return false;
}

/**
 * A `'prompt'` part hands over what there is before every wait, since its input may fall silent. The others make large
 * batches, and a `'blocking'` one also reads its file on this thread.
 */
export type Pace = 'prompt' | 'batched' | 'blocking';

/** Validates one part. It never throws: the last batch says how it ended. */
export async function* readPart(item: Node, part: Part, pace: Pace, signal?: AbortSignal): AsyncGenerator<Batch, void> {
  const batch = new BatchBuilder(part);
  let reading: Reading | undefined;
  let failure: Failure | undefined;
  try {
    reading = await openReader(bytesOf(part, batch.transfer, pace === 'blocking'), {
      item,
      format: part.format,
      hints: hintsFor(part),
      settings: readOptions({ ...part.limits, signal }),
      builds: part.keepsValid === 'parsed',
      rejects: batch,
    });
    while (!gather(reading, part.keepsValid, batch.valid)) {
      if (batch.isDue(reading.stats.items, pace === 'prompt')) yield batch.take(reading);
      await reading.reader.wait();
    }
    await reading.reader.finish();
  } catch (error) {
    const at = reading?.reader.throwingItem;
    failure = at
      ? { code: 'error', message: `The schema threw ${error}`, line: at.line, offset: at.offset }
      : failureOf(error);
  } finally {
    await reading?.reader.stop('consumer');
  }
  const ending = {
    lineEnds: reading?.reader.progress.lineEnds ?? 0,
    isLimited: reading?.stats.stoppedBy === 'maxItems',
    failure,
  };
  yield { ...batch.take(reading, failure), ending };
}
