import type { Transfer } from '../../node/transfer.js';
import type { ValIssue } from '../../schema/issues.js';
import { takesDocumentAsItem } from '../../stream/calls/formats.js';
import type { RejectPolicy, Written } from '../../stream/pump/rejects.js';
import { JsonBytes } from '../../stream/result/json-bytes.js';
import { addCauses, locateCauses } from '../causes/cause.js';
import { receivedBy } from '../causes/received.js';
import type { Survey } from '../drift/survey.js';
import type { OpenItems } from '../open-items.js';
import { CsvSniffer } from '../places/csv.js';
import { semblanceOf } from '../places/likely-path.js';
import { excerptOf, locationsOf, spansFor } from '../places/locate.js';
import { type PlacedIssue, placedIn } from '../places/placed-issues.js';
import type { Batch, Failure, Part, Reject, Semblance } from '../types.js';
import { ValueLister } from '../unique/value-rows.js';
import { storedIssues, storedText } from './stored-issues.js';

const MOST_ISSUES_IN_BATCH = 2000;
const TEXT_IN_BATCH = 1024 * 1024;
// Each batch wakes the main thread, which takes a core from the others.
const BYTES_BETWEEN_BATCHES = 8 * 1024 * 1024;

/** Gathers what is found in a part, a batch at a time. */
export class BatchBuilder implements RejectPolicy {
  /** Once the part has been opened. */
  reading: OpenItems | undefined;
  /** If drift is to be looked for. */
  survey: Survey | undefined;
  readonly valid = new JsonBytes('\n');
  readonly values = new ValueLister();
  readonly transfer: Transfer = { done: 0, total: undefined };
  readonly #part: Part;
  readonly #csv = new CsvSniffer();
  #first: Semblance | undefined;
  #rejects: Reject[] = [];
  #issues = 0;
  #issuesInPart = 0;
  #rejectedBytes = 0;
  #itemsTaken = 0;
  #transferredTaken = 0;

  constructor(part: Part) {
    this.#part = part;
  }

  report(rejection: Parameters<RejectPolicy['report']>[0], written: Written): unknown {
    const { position, bytes, parsed } = written;
    const { index, line, offset, key, path } = position;
    const { keepsRejectText, limits, locations } = this.#part;
    const found = rejection.issues();
    const placed = parsed ? undefined : placedIn(found[0]);
    const issues = storedIssues(placed?.issues.map(({ issue }) => ({ path: [], ...issue }) as ValIssue) ?? found);
    addCauses(issues, rejection.findings);
    const reject: Reject = {
      index,
      line,
      offset,
      key,
      path,
      length: bytes.length,
      issues,
      received: parsed ? receivedBy(issues, rejection.findings, bytes, written.value) : undefined,
      validBefore: this.valid.length,
    };
    if (keepsRejectText) Object.assign(reject, storedText(bytes, limits.encoding));
    if (placed?.isCut || issues[0].code === 'item_too_large') reject.truncated = true;
    if (this.#issuesInPart < locations) this.#locate(reject, written, placed?.issues);
    if (index === 0 && (parsed || issues[0].code === 'item_too_large')) this.noteFirstItem(bytes, !parsed);
    if (found[0].code === 'invalid_json' && !placed && this.reading?.format === 'lines') this.#csv.hear(bytes);
    if (parsed) this.survey?.add({ bytes, line, origin: written.origin });
    else this.survey?.passOver();
    this.#rejects.push(reject);
    this.#issues += issues.length;
    this.#issuesInPart += issues.length;
    // Issues quote their item, so this counts even where the text is not kept.
    this.#rejectedBytes += bytes.length;
    // A promise makes the reader pause, and a batch is taken at a pause.
    return this.#isFull ? Promise.resolve() : undefined;
  }

  noteFirstItem(bytes: Uint8Array, isCut = false): void {
    if (takesDocumentAsItem(this.reading?.format)) this.#first = semblanceOf(bytes, this.#part.holds, isCut);
  }

  isDue(isPrompt: boolean): boolean {
    if (this.#isFull || (isPrompt && this.#items > this.#itemsTaken)) return true;
    return this.transfer.done - this.#transferredTaken >= BYTES_BETWEEN_BATCHES;
  }

  take(failure?: Failure): Batch {
    const { reader, format } = this.reading ?? {};
    const { done, total } = this.transfer;
    const batch = {
      format,
      // Not the bytes that were read: a stream that stops early is ahead by however much its last chunk held.
      bytes: failure?.offset ?? reader?.items.progress.bytes ?? 0,
      items: this.#items - this.#itemsTaken,
      skipped: reader?.items.skipped,
      valid: this.valid.take(),
      values: this.values.take(),
      rejects: this.#rejects,
      drift: this.survey?.take(),
      transferred: done,
      size: total,
      semblance: this.#part.range?.start ? undefined : { ...this.#first, isCsv: this.#csv.isCsv },
    };
    this.#rejects = [];
    this.#issues = 0;
    this.#rejectedBytes = 0;
    this.#itemsTaken = this.#items;
    this.#transferredTaken = done;
    return batch;
  }

  get #items(): number {
    return this.reading?.stats.items ?? 0;
  }

  get #isFull(): boolean {
    const bytes = this.valid.length + this.values.length + this.#rejectedBytes;
    return this.#issues >= MOST_ISSUES_IN_BATCH || bytes >= TEXT_IN_BATCH || this.survey?.isFull === true;
  }

  #locate(reject: Reject, written: Written, placed: readonly PlacedIssue[] = []): void {
    const { bytes, parsed } = written;
    const spans = spansFor(bytes, reject.issues, parsed).map((span, index) => placed[index]?.span ?? span);
    const anchors = (this.reading as OpenItems).reader.items.anchorsOf(written);
    for (const [index, at] of locationsOf(bytes, spans, anchors).entries()) {
      const { line, column = 1, offset } = placed[index]?.spot ?? at;
      reject.issues[index].at = { line, column, offset };
    }
    const room = this.#part.excerpts - this.#issuesInPart;
    if (room > 0)
      reject.excerpts = spans
        .slice(0, room)
        .map((span, index) => (placed[index]?.spot ? undefined : excerptOf(bytes, span)));
    locateCauses(reject, bytes, anchors);
  }
}
