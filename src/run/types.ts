// What passes between whoever reads a part and whoever merges the results. It is all plain data, so that it can cross
// to another thread or machine.
import type { ByteRange, StoredFile } from '../node/stored-file.js';
import type { ZipMember } from '../node/zip-member.js';
import type { PathKey } from '../schema/issues.js';
import type { Format } from '../stream/calls/formats.js';
import type { EventOptions, LineOptions } from '../stream/calls/options.js';

/** Stream options that are data. Each holds for one input. */
export interface Limits {
  maxItems?: number | undefined;
  skipItems?: number | undefined;
  minItems?: number | undefined;
  /** Unlike the others, these two hold across all inputs. */
  unique?: string | readonly PathKey[] | undefined;
  primaryKey?: LineOptions['primaryKey'];
  maxBytes?: number | string | undefined;
  maxErrors?: number | undefined;
  maxItemBytes?: number | string | undefined;
  maxDepth?: number | undefined;
  timeout?: number | string | undefined;
  idleTimeout?: number | string | undefined;
  highWaterMark?: number | undefined;
  path?: string | readonly PathKey[] | undefined;
  multiple?: boolean | undefined;
  prefix?: LineOptions['prefix'];
  event?: EventOptions['event'];
  until?: EventOptions['until'];
  encoding?: string | undefined;
}

export const LIMITS: readonly (keyof Limits)[] = [
  'maxItems',
  'skipItems',
  'minItems',
  'unique',
  'primaryKey',
  'maxBytes',
  'maxErrors',
  'maxItemBytes',
  'maxDepth',
  'timeout',
  'idleTimeout',
  'highWaterMark',
  'path',
  'multiple',
  'prefix',
  'event',
  'until',
  'encoding',
];

/** Whether each item is compared with all earlier ones. */
export const comparesItems = ({ unique, primaryKey }: Limits): boolean => (unique ?? primaryKey) !== undefined;

export interface Input {
  /** A path, an HTTP URL, or `-` for standard input. With an `archive` it is only a name. */
  readonly input: string;
  /** The path of the zip archive that holds it, and where. */
  readonly archive?: string | undefined;
  readonly member?: ZipMember | undefined;
  /** Set for a file of a folder or a pattern, where a job may have left an empty one. */
  readonly mayBeEmpty?: boolean | undefined;
  /** Set if it is already known that there is nothing to read. */
  readonly failure?: Failure | undefined;
}

export interface Found extends Input {
  /** Of a regular file, as it is now, or of a member once it is inflated. */
  readonly size?: number | undefined;
}

/** Opening an input takes as long as validating so many bytes. */
export const WORK_OF_INPUT = 8 * 1024;

/** An input, or the whole lines that make up a `range` of a file. */
export interface Part extends Input {
  /** Set for a regular file. For a member it is the archive. */
  readonly file?: StoredFile | undefined;
  readonly range?: ByteRange | undefined;
  /** Detected if absent. */
  readonly format: Format | undefined;
  /** Set if `format` was detected before the input was split. */
  readonly isDetected?: boolean | undefined;
  readonly strict?: boolean | undefined;
  /** For a `range` under `strict`: whether the file's first line ends in CRLF, as all then must. */
  readonly isCrlf?: boolean | undefined;
  /** Set if drift is to be looked for: in the items after so many. */
  readonly driftAfter?: number | undefined;
  readonly limits: Limits;
  readonly http?: { headers?: [string, string][] | undefined; retries?: number | undefined } | undefined;
  readonly keepsValid: 'text' | 'parsed' | undefined;
  readonly keepsRejectText: boolean;
  /** Without a schema: an item of more bytes is checked as it passes, and is not held. */
  readonly holds?: number | undefined;
  /** For how many of its issues to find the location, and to make an excerpt. */
  readonly locations: number;
  readonly excerpts: number;
}

/** Of the offending value, or of the object that lacks a key. */
export interface Location {
  line: number;
  /** In characters, from 1. */
  column: number;
  offset: number;
}

export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

export interface StoredIssue {
  code: string;
  path: PathKey[];
  message: string;
  at?: Location;
  /** For a failed choice, the issue of the option that came closest. */
  cause?: StoredIssue;
  [field: string]: unknown;
}

/** An invalid item. Its position counts from the start of its part. */
export interface Reject {
  index: number;
  line: number;
  offset: number;
  length: number;
  key?: string | undefined;
  /** Where it is in its document, under `path` and in the format `document`. */
  path?: PathKey[] | undefined;
  issues: StoredIssue[];
  /** For each issue, if the item is JSON: what stood there. */
  received?: string[] | undefined;
  /** For the first issues. */
  excerpts?: (Excerpt | undefined)[] | undefined;
  text?: string;
  base64?: string;
  /** Set if `text` is only the start of the item. */
  truncated?: true;
  /** How much of its batch's `valid` precedes it. */
  validBefore: number;
}

export interface Failure {
  code: string;
  message: string;
  line?: number | undefined;
  offset?: number | undefined;
  /** For `http_status` and `path_not_found`: the input's start. */
  body?: string | undefined;
}

/** What the start of an input looks like. */
export interface Semblance {
  /** Set if its first item looks like a document with the items under these keys. */
  likelyPath?: string[] | undefined;
  /** Whether that item is a list, or has nothing but one; and whether it is a list of objects. */
  isList?: boolean | undefined;
  isRows?: boolean | undefined;
  isCsv?: boolean | undefined;
}

/** A key that the schema does not name. */
export interface Stray {
  readonly path: string;
  count: number;
  /** `TypeBit`s. */
  types: number;
  /** Of the first item that had it. */
  readonly line: number;
}

/** What has been found of drift since the last batch. */
export interface Tally {
  /** How many of the part's items have now been gone through. */
  readonly items: number;
  /** In the order in which they first came. */
  readonly strays: Stray[];
  /** The keys that the schema names for the objects that came, and whether one has had it. */
  readonly declared: [path: string, isSeen: boolean][];
  /** Where an object or an array has met a schema that cannot be looked into. */
  readonly opaque: string[];
}

export interface Ending {
  lineEnds: number;
  /** Set if `maxItems` ended the part. */
  isLimited?: boolean;
  failure?: Failure | undefined;
}

/** What was found since the last batch. The last of a part has an `ending`. */
export interface Batch {
  format: Format | undefined;
  items: number;
  /** All that `skipItems` has passed over so far. */
  skipped?: number | undefined;
  /** How far the part's text has been gone through. */
  bytes: number;
  /** The valid items as NDJSON. They last until the next batch is asked for. */
  valid?: Uint8Array | undefined;
  /** Under `unique`, the `ValueRows` of a part that was read ahead of its turn. They last as long. */
  values?: Uint8Array | undefined;
  rejects: Reject[];
  /** Where a batch has been cut, the first piece has it all. */
  drift?: Tally | undefined;
  /** For the progress bar: how much of the part has been taken in as it is stored, and its size if that is known. */
  transferred: number;
  size?: number | undefined;
  /** Only in an input's first part. */
  semblance?: Semblance | undefined;
  ending?: Ending | undefined;
}
