import type { Rejection } from '../../schema/interpret/interpret.js';
import { Added } from '../unique/seen.js';
import type { UniqueValues } from '../unique/unique-values.js';
import { Cursor } from './cursor.js';
import type { Written } from './rejects.js';
import { ResumePoint } from './resume-point.js';
import type { StreamStats } from './stats.js';

/** Keeps the score of one stream: what has been counted, which values have come, and how far it has got. */
export class Ledger {
  readonly cursor = new Cursor();
  readonly resumePoint: ResumePoint;
  /** How many items `skipItems` has passed over. */
  skipped = 0;

  constructor(
    readonly stats: StreamStats,
    readonly unique: UniqueValues | undefined,
  ) {
    this.resumePoint = new ResumePoint(stats);
  }

  /** Of the next item to be counted. */
  get index(): number {
    return this.skipped + this.stats.items;
  }

  /** For items whose cursor is set elsewhere, and that are known to be no duplicates. */
  countValid(count: number, compiled: boolean): void {
    const { stats } = this;
    stats.items += count;
    stats.valid += count;
    if (compiled) stats.compiled += count;
  }

  /** `mayGoOn` says that the item may be only the start of one that is still being written. */
  countInvalid(compiled: boolean, mayGoOn: boolean): void {
    const { stats } = this;
    stats.items++;
    stats.invalid++;
    if (compiled) stats.compiled++;
    if (mayGoOn) this.resumePoint.lose();
  }

  /** Counts an item that its schema has passed, unless it is a duplicate. Then it gives the rejection. */
  admit(written: Written, compiled: boolean): Rejection | undefined {
    const { bytes, origin, position } = written;
    const { index, line, offset, key } = position;
    const entry = this.unique?.add(bytes, 0, bytes.length, offset, line, index) ?? Added.New;
    if (entry !== Added.New) return this.unique?.rejection(entry, written);
    this.cursor.set(index, line, offset, key, origin);
    this.countValid(1, compiled);
    return undefined;
  }
}
