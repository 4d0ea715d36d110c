// What `validateFile` and its counterpart for many machines have in common as functions of the library.

import { fileURLToPath } from 'node:url';
import { readSize } from '../limits/units.js';
import { refuseUnknownOptions } from '../schema/options.js';
import { FORMATS, type Format, readOptions, StreamFailure, type StreamFailureCode } from '../stream/reader.js';
import type { RejectRecord } from './outputs/merger.js';
import type { Report } from './outputs/report.js';
import type { RunOptions } from './run.js';
import type { SchemaName } from './schemas/types.js';
import { LIMITS, type Limits } from './types.js';

export interface FileOptions extends Limits {
  /** Detected if absent. */
  format?: Format | undefined;
  /** `false` makes a JSON Schema's `format` an annotation. */
  formats?: boolean | undefined;
  /** A file for the invalid items, in the command's rejects format. */
  rejects?: string | undefined;
  /** Called, and awaited, for each invalid item in order, with what the rejects file would hold. */
  onInvalid?: ((reject: RejectRecord) => unknown) | undefined;
  /** How much of a file is one part. Chosen by the file's size if absent. */
  partSize?: number | string | undefined;
  signal?: AbortSignal | undefined;
}

export type Files = string | URL | readonly (string | URL)[];

function pathOf(file: unknown, advice: string): string {
  if (file instanceof URL)
    return file.protocol === 'file:' ? fileURLToPath(file) + decodeURIComponent(file.hash) : file.href;
  if (typeof file !== 'string') throw new TypeError(advice);
  return file;
}

export function schemaNameOf(
  schema: string | URL,
  { formats = true, encoding }: Pick<FileOptions, 'formats' | 'encoding'>,
): SchemaName {
  const advice =
    "The schema must be named by its file, as 'item.json' or 'schemas.mjs#Item', so that each worker can load it";
  return { specifier: pathOf(schema, advice), formats, encoding };
}

export function readPartSize(name: string, value: unknown): number | undefined {
  return value === undefined ? undefined : Math.max(1, readSize(name, value));
}

export function runOptionsOf(files: Files, options: FileOptions): RunOptions {
  const { format, formats: _, rejects, onInvalid, partSize: __, signal, ...limits } = options;
  refuseUnknownOptions(limits, LIMITS);
  readOptions({ ...limits, onInvalid, signal });
  if (format !== undefined && !FORMATS.includes(format))
    throw new TypeError(`format must be one of ${FORMATS.join(', ')}`);
  const rejected = async (records: readonly RejectRecord[]): Promise<void> => {
    for (const record of records) await onInvalid?.(record);
  };
  const inputs = [files].flat().map((file) => pathOf(file, 'An input must be a path or a URL'));
  return { inputs, format, limits, rejects, signal, needsText: onInvalid !== undefined, listener: { rejected } };
}

const STREAM_CODES = /^(max_|timeout|idle_|truncated|syntax|format|encoding|http_|path_)/;

/** A report with a failed input must not pass for a result, so it is thrown, on the error's `report`. */
export function completed(report: Report): Report {
  const { file, failure } = report.files.find((each) => each.failure) ?? {};
  if (!failure) return report;
  const { code, message, line, offset } = failure;
  const reason = `${file}: ${message}`;
  const error = STREAM_CODES.test(code)
    ? new StreamFailure(code as StreamFailureCode, reason, { line, offset })
    : new Error(reason);
  throw Object.assign(error, { code, report });
}
