import type { PathKey } from '../../schema/issues.js';
import type { Excerpt, Reject, StoredIssue } from '../types.js';
import type { Advice } from './advice.js';
import type { FileReport } from './report.js';

/** An invalid item as the rejects file has it. */
export interface RejectRecord extends Omit<Reject, 'length' | 'validBefore' | 'excerpts' | 'received'> {
  file: string;
}

/** One issue, as it is shown. */
export interface Fault {
  readonly record: Pick<RejectRecord, 'file' | 'index' | 'line' | 'key'>;
  readonly issue: StoredIssue;
  /** From the item, or in the format `document` from the root. */
  readonly path: readonly PathKey[];
  readonly excerpt?: Excerpt | undefined;
}

/** Hears of a run as it goes. A promise that it gives is awaited. */
export interface Listener {
  /** How many of each input's first issues `found` is to hear of. */
  readonly faults?: number;
  planned?(sizes: (number | undefined)[]): void;
  rejected?(records: readonly RejectRecord[]): unknown;
  found?(faults: readonly Fault[]): unknown;
  progressed?(file: FileReport, transferred: number, size: number | undefined): void;
  notify?(message: string): void;
  /** The run checks less than it seems to, so that its result may mislead. */
  warn?(message: string): void;
  /** Some of the data has not been looked through for drift. */
  missedDrift?(message: string): void;
  /** No valid item had a value at the path of `unique`. */
  comparedNothing?(path: unknown): void;
  /** The input was one item, in which `path` leads to a list. */
  suspected?(file: string, path: readonly string[]): void;
  /** The input was one item that mostly consists of a list, which its schema does not describe. */
  foundList?(): void;
  /** Set while `suspected` or `foundList` would still change what is said. Finding out takes a look through the item. */
  readonly mindsLists?: boolean;
  /** The rejects could not be given their name, and those until then are in this file. The process may be exiting. */
  keptPartial?(name: string): void;
  advised?(advice: Advice): void;
  finished?(file: FileReport): unknown;
}
