// What a user may have taken an input for that it is not. Advice changes no result.
import { hintsFor } from '../inputs/open.js';
import type { Semblance } from '../types.js';
import type { FileReport } from './report.js';

export interface Advice {
  /** Of each kind, a run gives only the first. */
  readonly kind: 'csv' | 'layout' | 'path' | 'threads';
  readonly text: string;
}

const CSV_NAME = /\.[ct]sv(\.(gz|zstd?))?(\?.*)?$/i;

/** For an input that has been read. */
export function adviceFor(report: FileReport, { isCsv, isRows }: Semblance, mindsLayout: boolean): Advice | undefined {
  const { file, format, valid, invalid, failure } = report;
  const name = file === '-' ? 'The input' : file;
  const isRefused = invalid > 0 || failure?.code === 'format' || failure?.code === 'syntax';
  if ((isRefused && CSV_NAME.test(file)) || (isCsv && invalid > valid))
    return {
      kind: 'csv',
      text: `${name} looks like CSV, not JSON. Convert it first, as with: mlr --icsv --ojsonl cat`,
    };
  const isArray = format === 'array' || isRows;
  if (!mindsLayout || failure || !(isArray || format === 'values') || hintsFor({ input: file }).named !== 'lines')
    return undefined;
  const holds = isArray ? 'one array' : 'values that are pretty-printed or otherwise not one on each line';
  const cure = `${format === 'lines' ? '--format array with ' : ''}--valid FILE writes its items as NDJSON, and --strict refuses it`;
  return {
    kind: 'layout',
    text: `${name} is named like NDJSON, but holds ${holds}, which a loader may refuse. ${cure}`,
  };
}
