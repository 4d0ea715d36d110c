import { readCount, readDuration, readSize } from '../limits/units.js';
import { nodeOf } from '../schema/builders/params.js';
import type { AnySchema } from '../schema/builders/types.js';
import type { PathKey } from '../schema/issues.js';
import type { Node } from '../schema/node.js';
import { refuseUnknownOptions } from '../schema/options.js';
import { isMembers } from '../schema/values.js';
import type { InvalidItem } from './errors.js';
import { readPath } from './path.js';

export interface StreamOptions {
  /** What an invalid item does. Default `'throw'`. */
  onError?: 'throw' | 'skip' | 'collect' | undefined;
  /** Called, and awaited, for every invalid item in every mode. */
  onInvalid?: ((item: InvalidItem & { text: string }) => unknown) | undefined;
  /** Stop without error after this many items, valid or not. */
  maxItems?: number | undefined;
  /** Fail past this many bytes: a number, or a size such as `'100MB'`. */
  maxBytes?: number | string | undefined;
  /** Total time from the first read: milliseconds, or a duration such as `'30s'`. */
  timeout?: number | string | undefined;
  /** The longest wait for the source. The consumer's time does not count. */
  idleTimeout?: number | string | undefined;
  /** Fail when there are more invalid items than this. */
  maxErrors?: number | undefined;
  /** A larger item is invalid, and is not buffered. Default `'64MB'`. */
  maxItemBytes?: number | string | undefined;
  /** An item that is nested deeper is invalid. Default 512. */
  maxDepth?: number | undefined;
  /** How many invalid items `errors` keeps. Default 1000. */
  maxCollected?: number | undefined;
  /** How many items an async schema may validate at a time. Default 16. */
  highWaterMark?: number | undefined;
  /** Aborts the stream, which then throws `signal.reason`. */
  signal?: AbortSignal | undefined;
  /** A `TextDecoder` label, such as `'windows-1252'`. UTF-8 and UTF-16 are recognised without it. */
  encoding?: string | undefined;
}

/** What only `v.stream` takes. */
export interface DocumentOptions<Envelope extends AnySchema = AnySchema> extends StreamOptions {
  /** Where the collection is: `'data.rows'`, `'pages.*.rows'`, `['a.b', 0]`. Default: the root. */
  path?: string | readonly PathKey[] | undefined;
  /** With `path`: a schema for the rest of the document, checked at the end. */
  envelope?: Envelope | undefined;
}

const NONE = Number.POSITIVE_INFINITY;

function option<T>(read: (name: string, value: unknown) => T, fallback: T) {
  return (name: string, value: unknown): T => (value === undefined ? fallback : read(name, value));
}

function checked<T>(test: (value: unknown) => boolean, form: string) {
  return (name: string, value: unknown): T => {
    if (!test(value)) throw new TypeError(`${name} must be ${form}`);
    return value as T;
  };
}

const isMode = (value: unknown): boolean => value === 'throw' || value === 'skip' || value === 'collect';
const isSignal = (value: unknown): boolean => isMembers(value) && 'aborted' in value && 'addEventListener' in value;

function readEncoding(name: string, label: unknown): string | undefined {
  if (typeof label !== 'string') throw new TypeError(`${name} must be a label such as 'windows-1252'`);
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new RangeError(
      `${name} must be a label that TextDecoder knows, such as 'windows-1252', not ${JSON.stringify(label)}`,
    );
  }
}

const READERS = {
  onError: option(checked<'throw' | 'skip' | 'collect'>(isMode, "'throw', 'skip' or 'collect'"), 'throw'),
  onInvalid: option(
    checked<StreamOptions['onInvalid']>((value) => typeof value === 'function', 'a function'),
    undefined,
  ),
  maxItems: option(readCount, NONE),
  maxBytes: option(readSize, NONE),
  timeout: option(readDuration, NONE),
  idleTimeout: option(readDuration, NONE),
  maxErrors: option(readCount, NONE),
  maxItemBytes: option(readSize, 64 * 1024 * 1024),
  maxDepth: option(readCount, 512),
  maxCollected: option(readCount, 1000),
  highWaterMark: option(readCount, 16),
  signal: option(
    checked<AbortSignal | undefined>(isSignal, "an AbortSignal, such as a controller's .signal"),
    undefined,
  ),
  encoding: option(readEncoding, undefined),
  path: option(readPath, []),
  envelope: option<Node | undefined>((name, schema) => nodeOf(schema as AnySchema, name), undefined),
} satisfies Record<keyof DocumentOptions, unknown>;

export type StreamSettings = { readonly [Name in keyof typeof READERS]: ReturnType<(typeof READERS)[Name]> };

/** `nameOf` gives the name under which the user knows an option. */
export function readOptions(options: unknown = {}, nameOf = (name: string): string => name): StreamSettings {
  if (!isMembers(options)) throw new TypeError("The options must be an object, such as { onError: 'collect' }");
  const names = Object.keys(READERS);
  refuseUnknownOptions(options, names, `The options are ${names.join(', ')}`);
  const entries = Object.entries(READERS).map(([name, read]) => [name, read(nameOf(name), options[name])]);
  return Object.fromEntries(entries);
}
