import { readCount } from '../limits/units.js';
import { completed, type FileOptions, type Files, readPartSize, runOptionsOf, schemaNameOf } from './library-call.js';
import type { Report } from './outputs/report.js';
import { runLocally } from './run-locally.js';

export interface ValidateFileOptions extends FileOptions {
  /** Default: as many as the machine has and the input is worth. */
  threads?: number | undefined;
  /** A file for the valid items, as NDJSON. */
  valid?: string | undefined;
  /** Writes the schema's output there, and not the items as they were written. */
  parsed?: boolean | undefined;
}

/**
 * Does what `jsonweir validate` does, and resolves to its report. Invalid items are counted; an input that cannot be
 * read to its end rejects, with the report on the error's `report`.
 */
export async function validateFile(
  schema: string | URL,
  files: Files,
  options: ValidateFileOptions = {},
): Promise<Report> {
  const { threads, valid, parsed, ...shared } = options;
  const threading = {
    threads: threads === undefined ? undefined : readCount('threads', threads, 1),
    partBytes: readPartSize('partSize', shared.partSize),
  };
  const name = schemaNameOf(schema, shared);
  return completed({ ...runOptionsOf(files, shared), valid, parsed }, (all) => runLocally(name, all, threading));
}
