import type { Node } from '../../schema/node.js';
import { StreamFailure } from '../../stream/errors.js';
import { END, WAIT } from '../../stream/pump.js';
import type { RejectPolicy } from '../../stream/rejects.js';
import type { Transfer } from '../url.js';
import { codeOf, reasonOf } from '../usage-error.js';
import { type Items, openItems } from './open-items.js';
import { inCommandTerms, storedIssues, storedText } from './stored-issues.js';
import type { Batch, Failure, Part, Reject } from './types.js';
import { ValidLines } from './valid-lines.js';

const MOST_ISSUES_IN_BATCH = 2000;
const VALID_BYTES_IN_BATCH = 1024 * 1024;
// Each batch wakes the main thread, which takes a core from the others.
const BYTES_BETWEEN_BATCHES = 8 * 1024 * 1024;

export function failureOf(error: unknown): Failure {
  if (!(error instanceof StreamFailure)) return { code: codeOf(error) ?? 'error', message: reasonOf(error) };
  return { code: error.code, message: inCommandTerms(error.reason), line: error.line, offset: error.offset };
}

/** What has been found since the last batch. */
class Findings implements RejectPolicy {
  readonly valid = new ValidLines();
  readonly transfer: Transfer = { done: 0, total: undefined };
  readonly #keepsText: boolean;
  readonly #encoding: string | undefined;
  #rejects: Reject[] = [];
  #issues = 0;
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
    // A promise makes the pump pause, and a batch is taken at a pause.
    return this.#issues >= MOST_ISSUES_IN_BATCH ? Promise.resolve() : undefined;
  }

  isDue(items: number, isPrompt: boolean): boolean {
    if (this.#issues >= MOST_ISSUES_IN_BATCH || (isPrompt && items > this.#itemsTaken)) return true;
    return (
      this.valid.length >= VALID_BYTES_IN_BATCH || this.transfer.done - this.#transferredTaken >= BYTES_BETWEEN_BATCHES
    );
  }

  take(opened: Items | undefined, failure?: Failure): Batch {
    const window = opened?.pump.framer.window;
    // Not the bytes that were read: a stream that stops early is ahead by however much its last chunk held.
    const bytes = failure?.offset ?? (window ? window.base + window.at : 0);
    const items = opened?.stats.items ?? 0;
    const { done, total } = this.transfer;
    const batch = {
      format: opened?.format,
      bytes,
      items: items - this.#itemsTaken,
      valid: this.valid.take(),
      rejects: this.#rejects,
      transferred: done,
      size: total,
    };
    this.#rejects = [];
    this.#issues = 0;
    this.#itemsTaken = items;
    this.#transferredTaken = done;
    return batch;
  }
}

/** Takes the valid items that are in memory. Gives whether the stream has ended. */
function gather({ pump, format }: Items, keeps: Part['keepsValid'], valid: ValidLines): boolean {
  if (!keeps) return pump.pass() === END;
  for (let outcome = pump.poll(); outcome !== WAIT; outcome = pump.poll()) {
    if (outcome === END) return true;
    if (keeps === 'parsed') valid.addParsed(outcome);
    else {
      const { bytes, key } = pump.lastWritten;
      valid.addWritten(bytes, key, format !== 'lines');
    }
  }
  return false;
}

/**
 * Validates one part. It never throws: the last batch says how it ended. `isPrompt` hands over what there is before
 * every wait, for an input that may fall silent; otherwise batches are large.
 */
export async function* readPart(
  item: Node,
  part: Part,
  isPrompt: boolean,
  signal?: AbortSignal,
): AsyncGenerator<Batch, void> {
  const findings = new Findings(part);
  let items: Items | undefined;
  let failure: Failure | undefined;
  try {
    items = await openItems(part, {
      item,
      builds: part.keepsValid === 'parsed',
      rejects: findings,
      transfer: findings.transfer,
      signal,
    });
    while (!gather(items, part.keepsValid, findings.valid)) {
      if (findings.isDue(items.stats.items, isPrompt)) yield findings.take(items);
      await items.pump.wait();
    }
    await items.pump.finish();
  } catch (error) {
    const culprit = items?.pump.culprit;
    failure = culprit
      ? { code: 'error', message: `The schema threw ${error}`, line: culprit.line, offset: culprit.offset }
      : failureOf(error);
  } finally {
    await items?.pump.stop('consumer');
  }
  const lineEnds = (items?.pump.framer.window.line ?? 1) - 1;
  yield { ...findings.take(items, failure), ending: { lineEnds, failure } };
}
