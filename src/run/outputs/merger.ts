import type { Node, Outline } from '../../schema/node.js';
import { outlineOf } from '../../schema/outline.js';
import { takesDocumentAsItem } from '../../stream/calls/formats.js';
import { tooFewItems } from '../../stream/pump/limit-failures.js';
import { causeIn } from '../causes/stored.js';
import type { Changes } from '../drift/changes.js';
import { nameOf } from '../inputs/names.js';
import { failureOf } from '../parts/failure.js';
import type { Batch, Ending, Failure, Limits, Reject, Semblance } from '../types.js';
import { adviceFor } from './advice.js';
import type { Fault, Listener, RejectRecord } from './listener.js';
import type { Outputs } from './outputs.js';
import type { FileReport, Problems } from './report.js';

export interface Merging {
  readonly schema: Node;
  readonly hasSchema: boolean;
  /** Unset if the user has named the format, or `strict` refuses a wrong one. */
  readonly mindsLayout: boolean;
  readonly problems: Problems;
  readonly changes: Changes | undefined;
  readonly outputs: Outputs;
  readonly listener: Listener;
  readonly maxErrors: number;
  readonly limits: Pick<Limits, 'skipItems' | 'minItems'>;
}

// So many items in a row that are all refused for not being arrays leave no doubt about the schema.
const ITEMS_TO_BE_SURE = 10;

/** How our issues, and those of other libraries, say it. */
export const WANTS_ARRAY = /expected array|must be an array/i;

const wantsArray = ({ issues }: Reject): boolean =>
  issues.every(
    ({ path, message, expected }) => path.length === 0 && (expected === 'array' || WANTS_ARRAY.test(message)),
  );

const WHOLE_ARRAY: Failure = {
  code: 'whole_array_schema',
  message:
    'The schema describes the whole array, with rules that need all of it at once. Pass the schema of an element, or hold the array whole with --format document',
};

/** Whether the schema is that of a document with this list in it, and so is meant for the whole. */
function describesList(schema: Node, path: readonly string[]): boolean {
  return (
    path.reduce((outline: Outline | undefined, key) => outline?.member(key), outlineOf(schema))?.array() !== undefined
  );
}

/** Joins the batches of one input's parts, in order, into what a single stream would have given. */
export class Merger {
  readonly file: FileReport;
  readonly #merging: Merging;
  /** Where the current part begins. */
  #start = { index: 0, lineEnds: 0, offset: 0, transferred: 0 };
  #wantingArrays = 0;
  #skipped = 0;
  #faults: Fault[] = [];
  #faultCount = 0;
  #semblance: Semblance = {};
  #isLimited = false;

  constructor(input: string, merging: Merging) {
    this.file = { file: nameOf(input), format: null, items: 0, valid: 0, invalid: 0, bytes: 0 };
    this.#merging = merging;
    merging.changes?.beginInput();
  }

  async add(batch: Batch): Promise<void> {
    const { file } = this;
    const { outputs, listener, changes } = this.#merging;
    const records: RejectRecord[] = [];
    let { valid } = batch;
    file.format = batch.format ?? file.format;
    file.items += batch.items;
    this.#semblance = batch.semblance ?? this.#semblance;
    this.#skipped = batch.skipped ?? 0;
    file.bytes = this.#start.offset + batch.bytes;
    if (batch.drift) changes?.add(batch.drift, file.file, this.#start.lineEnds);
    for (const reject of batch.rejects) {
      const record = this.#place(reject);
      records.push(record);
      const failure = this.#count(record, reject);
      if (!failure) continue;
      // The batch goes on beyond the item at which a single stream would have stopped.
      Object.assign(file, { items: record.index + 1 - this.#skipped, bytes: record.offset + reject.length, failure });
      valid = valid?.subarray(0, reject.validBefore);
      changes?.leaveOutInput();
      break;
    }
    file.valid = file.items - file.invalid;
    listener.progressed?.(file, this.#start.transferred + batch.transferred, batch.size);
    if (batch.ending && !file.failure) this.#endPart(batch.ending, batch.transferred);
    if (valid) await outputs.valid?.write(valid);
    if (records.length === 0) return;
    await outputs.rejects?.write(records.map((record) => `${JSON.stringify(record)}\n`).join(''));
    await listener.rejected?.(records);
    if (this.#faults.length > 0) await listener.found?.(this.#faults.splice(0));
  }

  fail(failure: Failure): void {
    this.file.failure ??= failure;
  }

  finish(): FileReport {
    const { file } = this;
    if (file.format === 'array' && file.items > 0 && this.#wantingArrays === file.items) this.fail(WHOLE_ARRAY);
    const tooFew = tooFewItems(this.#skipped + file.items, this.#merging.limits, file.bytes);
    if (tooFew && !this.#isLimited) this.fail(failureOf(tooFew));
    this.#advise();
    return file;
  }

  #advise(): void {
    const { file } = this;
    const { schema, listener, mindsLayout } = this.#merging;
    const isOne = file.items === 1 && !file.failure && !this.#isLimited;
    const { likelyPath: path, isList, isRows, isCsv } = this.#semblance;
    const advice = adviceFor(file, { isCsv, isRows: isOne && isRows }, mindsLayout);
    if (advice) listener.advised?.(advice);
    if (!isOne || (path && describesList(schema, path))) return;
    if (path) listener.suspected?.(file.file, path);
    if (path || isList) listener.foundList?.();
  }

  #place({ index, line, offset, key, path, issues, text, base64, truncated }: Reject): RejectRecord {
    const start = this.#start;
    for (const issue of issues) {
      if (!issue.at) break;
      for (const at of [issue.at, causeIn(issue)?.at]) {
        if (!at) continue;
        at.line += start.lineEnds;
        at.offset += start.offset;
      }
    }
    const mayBeDocument = start.index + index === 0 && takesDocumentAsItem(this.file.format);
    if (issues[0]?.code === 'item_too_large' && mayBeDocument && this.#merging.hasSchema)
      issues[0].message += '. If the input is one large document, check it with --format document';
    return {
      file: this.file.file,
      index: start.index + index,
      line: start.lineEnds + line,
      offset: start.offset + offset,
      key,
      path,
      issues,
      text,
      base64,
      truncated,
    } as RejectRecord;
  }

  /** Gives the failure, if this item ends the input. */
  #count(record: RejectRecord, reject: Reject): Failure | undefined {
    const { index, line, offset, issues } = record;
    const { file } = this;
    const { problems, maxErrors, listener } = this.#merging;
    for (const [nth, issue] of issues.entries()) {
      const path = file.format === 'document' ? [...(record.path ?? []), ...issue.path] : issue.path;
      problems.add(issue, path, file.file, line, reject.received?.[nth]);
      if (this.#faultCount++ < (listener.faults ?? 0))
        this.#faults.push({ record, issue, path, excerpt: reject.excerpts?.[nth] });
    }
    if (++file.invalid > maxErrors)
      return { code: 'max_errors', message: `More invalid items than --max-errors (${maxErrors})`, line, offset };
    if (wantsArray(reject) && index - this.#skipped === this.#wantingArrays) this.#wantingArrays++;
    return file.format === 'array' && this.#wantingArrays === ITEMS_TO_BE_SURE ? WHOLE_ARRAY : undefined;
  }

  #endPart({ lineEnds, failure, isLimited = false }: Ending, transferred: number): void {
    this.#isLimited = isLimited;
    const { file } = this;
    const start = this.#start;
    if (failure) {
      const { line, offset } = failure;
      this.fail({
        ...failure,
        line: line && start.lineEnds + line,
        offset: offset === undefined ? offset : start.offset + offset,
      });
    }
    this.#start = {
      index: file.items,
      lineEnds: start.lineEnds + lineEnds,
      offset: file.bytes,
      transferred: start.transferred + transferred,
    };
  }
}
