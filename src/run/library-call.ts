// What `validateFile` and its counterpart for many machines have in common as functions of the library.

import { fileURLToPath } from 'node:url';
import { dialectNamed } from '../json-schema/dialects.js';
import { readSize } from '../limits/units.js';
import { UsageError } from '../node/usage-error.js';
import { refuseUnknownOptions } from '../schema/options.js';
import { FORMATS, type Format } from '../stream/calls/formats.js';
import { readOptions } from '../stream/calls/options.js';
import { StreamFailure, type StreamFailureCode } from '../stream/errors.js';
import { impliedFormat } from './detect/detect.js';
import type { RejectRecord } from './outputs/listener.js';
import type { Report } from './outputs/report.js';
import type { RunOptions } from './run.js';
import type { SchemaName } from './schemas/types.js';
import { LIMITS, type Limits } from './types.js';

/** How a schema's file is to be read. */
export interface SchemaOptions {
  /** `false` makes a JSON Schema's `format` an annotation. */
  formats?: boolean | undefined;
  /** For a JSON Schema that names none. */
  dialect?: SchemaName['dialect'];
  /** Files and folders in which the documents that a `$ref` names are found by their `$id`. */
  ref?: Files | undefined;
}

export interface FileOptions extends Limits, SchemaOptions {
  /** Detected if absent. */
  format?: Format | undefined;
  /** Refuses what a loader may: a byte-order mark, UTF-16, a repeated key, and NDJSON that is not one value a line. */
  strict?: boolean | undefined;
  /** Adds `drift` to the report: the keys that the schema does not name, and those that it names and no item had. */
  drift?: boolean | undefined;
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
  { formats = true, dialect, ref = [], encoding }: SchemaOptions & Pick<Limits, 'encoding'>,
): SchemaName {
  const advice =
    "The schema must be named by its file, as 'item.json' or 'schemas.mjs#Item', so that each worker can load it";
  if (dialect !== undefined) dialectNamed(dialect);
  const refs = [ref].flat().map((path) => pathOf(path, 'ref must name files or folders'));
  return { specifier: pathOf(schema, advice), formats, dialect, refs, encoding };
}

export function readPartSize(name: string, value: unknown): number | undefined {
  return value === undefined ? undefined : Math.max(1, readSize(name, value));
}

const OTHER_OPTIONS = [
  'format',
  'strict',
  'drift',
  'formats',
  'dialect',
  'ref',
  'rejects',
  'onInvalid',
  'partSize',
  'signal',
];

export function limitsIn(options: Limits): Limits {
  return Object.fromEntries(LIMITS.filter((name) => options[name] !== undefined).map((name) => [name, options[name]]));
}

const FORMATS_OF: [keyof Limits, readonly Format[]][] = [
  ['path', ['array', 'record']],
  ['multiple', ['array', 'record', 'document']],
  ['prefix', ['lines']],
  ['event', ['events']],
  ['until', ['events']],
];

/** Throws if an option belongs to another format than the one that is named, or that the other options imply. */
export function assertFormatFits(
  named: Format | undefined,
  limits: Limits,
  nameOf = (option: string): string => option,
): void {
  const settings = readOptions(limits);
  const format = named ?? impliedFormat(settings);
  const isSet = (option: keyof Limits): boolean =>
    option === 'path' ? settings.path.length > 0 : settings[option] !== undefined && settings[option] !== false;
  for (const [option, formats] of FORMATS_OF) {
    if (format && isSet(option) && !formats.includes(format))
      throw new TypeError(
        `${nameOf(option)} is for the format ${formats.join(' or ')}, so it cannot go with ${nameOf('format')} ${format}`,
      );
  }
}

export function runOptionsOf(files: Files, options: FileOptions): RunOptions {
  const { format, strict, drift, rejects, onInvalid, signal } = options;
  refuseUnknownOptions(options, [...LIMITS, ...OTHER_OPTIONS]);
  const limits = limitsIn(options);
  readOptions({ ...limits, onInvalid, signal });
  if (format !== undefined && !FORMATS.includes(format))
    throw new TypeError(`format must be one of ${FORMATS.join(', ')}`);
  if (strict !== undefined && typeof strict !== 'boolean') throw new TypeError('strict must be true or false');
  if (drift !== undefined && typeof drift !== 'boolean') throw new TypeError('drift must be true or false');
  assertFormatFits(format, limits);
  const rejected = async (records: readonly RejectRecord[]): Promise<void> => {
    for (const record of records) await onInvalid?.(record);
  };
  const inputs = [files].flat().map((file) => pathOf(file, 'An input must be a path or a URL'));
  return {
    inputs,
    format,
    strict,
    drift,
    limits,
    rejects,
    signal,
    needsText: onInvalid !== undefined,
    listener: { rejected },
  };
}

const STREAM_CODES = /^(max_|min_|array_|timeout|idle_|truncated|syntax|format|encoding|http_|path_)/;

/** A report with a failed input must not pass for a result, so it is thrown, on the error's `report`. */
export async function completed(options: RunOptions, start: (options: RunOptions) => Promise<Report>): Promise<Report> {
  let kept = '';
  const keptPartial = (name: string): void => {
    kept = `. The rejects until then are in ${name}`;
  };
  const report = await start({ ...options, listener: { ...options.listener, keptPartial } }).catch((error) => {
    // What the user's own signal or function has thrown stays as it is.
    if (error instanceof UsageError) error.message += kept;
    throw error;
  });
  const { file, failure } = report.files.find((each) => each.failure) ?? {};
  if (!failure) return report;
  const { code, message, line, offset, body } = failure;
  const reason = `${file}: ${message}`;
  const error = STREAM_CODES.test(code)
    ? new StreamFailure(code as StreamFailureCode, reason, { line, offset, ...(body !== undefined && { body }) })
    : new Error(reason);
  throw Object.assign(error, { code, report, message: error.message + kept });
}
