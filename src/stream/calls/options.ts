import { readCount, readDuration, readSize } from '../../limits/units.js';
import type { AnySchema } from '../../schema/builders/types.js';
import type { ValError } from '../../schema/error.js';
import type { PathKey } from '../../schema/issues.js';
import { refuseUnknownOptions } from '../../schema/options.js';
import { isMembers } from '../../schema/values.js';
import type { InvalidItem } from '../errors.js';
import type { Until } from '../framing/events.js';
import { PREFIXES, type PrefixName } from '../framing/prefixes.js';
import type { Format } from './formats.js';
import { readPath, readValuePath, readValuePaths } from './path.js';

export interface StreamOptions<Failure extends ValError = ValError> {
  /** What an invalid item does. Default `'throw'`. */
  onError?: 'throw' | 'skip' | 'collect' | undefined;
  /** Called, and awaited, for every invalid item in every mode. */
  onInvalid?: ((item: InvalidItem<Failure> & { text: string }) => unknown) | undefined;
  /** Stop without error after this many items, valid or not. */
  maxItems?: number | undefined;
  /** Pass over this many items first. They count in neither `stats.items` nor `maxItems`. Fewer fail the stream. */
  skipItems?: number | undefined;
  /** Fail if the input ends with fewer items, valid, invalid or skipped. */
  minItems?: number | undefined;
  /** A path in the item, such as `'id'` or `'user.id'`. An item is invalid if an earlier valid one has the same value there. */
  unique?: string | readonly PathKey[] | undefined;
  /** As `unique`, for the values at all these paths together. An item in which one is absent or `null` is invalid. */
  primaryKey?: readonly (string | readonly PathKey[])[] | undefined;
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
export interface DocumentOptions<
  Envelope extends AnySchema = AnySchema,
  Header extends AnySchema = AnySchema,
  Failure extends ValError = ValError,
> extends StreamOptions<Failure> {
  /** Where the collection is: `'data.rows'`, `'pages.*.rows'`, `['a.b', 0]`. Default: the root. */
  path?: string | readonly PathKey[] | undefined;
  /** With `path`: a schema for the rest of the document, checked at the end. */
  envelope?: Envelope | undefined;
  /** With `path`: a schema for what precedes the collection, checked before the first item. */
  header?: Header | undefined;
  /** The input is several documents in a row, whose collections are streamed as one. */
  multiple?: boolean | undefined;
}

/** What only `v.streamLines` takes. */
export interface LineOptions<Failure extends ValError = ValError> extends StreamOptions<Failure> {
  /** What stands before the JSON on each line. A line without it is read as it is. */
  prefix?: PrefixName | RegExp | undefined;
}

/** What only `v.streamEvents` takes. */
export interface EventOptions<Failure extends ValError = ValError> extends StreamOptions<Failure> {
  /** The names of the events that are items. One without a name is `'message'`. Default: all. */
  event?: string | readonly string[] | undefined;
  /**
   * The data that ends the stream, or `{ event }` for the name that does, which then must come. Default `'[DONE]'`,
   * which need not. `null` for none.
   */
  until?: Until | undefined;
}

const NONE = Number.POSITIVE_INFINITY;

function option<T>(read: (name: string, value: unknown) => T, fallback: T) {
  return { read, fallback };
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

const isPrefix = (value: unknown): boolean =>
  value instanceof RegExp || Object.keys(PREFIXES).includes(value as string);
const isLine = (value: unknown): boolean => typeof value === 'string' && !/[\r\n]/.test(value);
const isUntil = (value: unknown): boolean =>
  isMembers(value)
    ? Object.keys(value).join() === 'event' && value.event !== '' && isLine(value.event)
    : value === null || isLine(value);
/** It is the engine that knows a schema. */
const readSchema = (_name: string, schema: unknown): { readonly schema: unknown } | undefined => ({ schema });

function readNames(name: string, value: unknown): readonly string[] | undefined {
  const names = [value].flat();
  if (names.length > 0 && names.every((each) => typeof each === 'string')) return names;
  throw new TypeError(`${name} must be the name of an event, or a list of names`);
}

const READERS = {
  onError: option(checked<'throw' | 'skip' | 'collect'>(isMode, "'throw', 'skip' or 'collect'"), 'throw'),
  onInvalid: option(
    checked<StreamOptions['onInvalid']>((value) => typeof value === 'function', 'a function'),
    undefined,
  ),
  maxItems: option(readCount, NONE),
  skipItems: option(readCount, 0),
  minItems: option(readCount, 0),
  unique: option(readValuePath, undefined),
  primaryKey: option(readValuePaths, undefined),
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
  envelope: option(readSchema, undefined),
  header: option(readSchema, undefined),
  multiple: option(
    checked<boolean>((value) => typeof value === 'boolean', 'true or false'),
    false,
  ),
  prefix: option(checked<LineOptions['prefix']>(isPrefix, "'timestamp', 'compose', 'cri' or a RegExp"), undefined),
  event: option(readNames, undefined),
  until: option(checked<EventOptions['until']>(isUntil, "one line of text, { event: 'name' } or null"), undefined),
} satisfies Record<keyof (DocumentOptions & LineOptions & EventOptions), unknown>;

export type StreamSettings = { readonly [Name in keyof typeof READERS]: (typeof READERS)[Name]['fallback'] };

const NAMES = Object.keys(READERS) as (keyof StreamSettings)[];
const ADVICE = `The options are ${NAMES.join(', ')}`;
const DEFAULTS = Object.fromEntries(NAMES.map((name) => [name, READERS[name].fallback])) as StreamSettings;

/** `nameOf` gives the name under which the user knows an option. */
export function readOptions(options?: unknown, nameOf = (name: string): string => name): StreamSettings {
  if (options === undefined) return DEFAULTS;
  if (!isMembers(options)) throw new TypeError("The options must be an object, such as { onError: 'collect' }");
  refuseUnknownOptions(options, NAMES, ADVICE);
  const settings: Record<string, unknown> = { ...DEFAULTS };
  for (const name of NAMES) {
    const value = options[name];
    if (value !== undefined) settings[name] = READERS[name].read(nameOf(name), value);
  }
  if (settings.unique && settings.primaryKey)
    throw new TypeError(`${nameOf('primaryKey')} cannot go with ${nameOf('unique')}. Keep one of them`);
  return settings as StreamSettings;
}

/** Throws if an option is set that means nothing in this format. */
export function assertFitting(format: Format, settings: StreamSettings): void {
  const { path, envelope, header, multiple, prefix, event, until } = settings;
  const isCollection = format === 'array' || format === 'record';
  if (!isCollection && (path.length > 0 || envelope || header))
    throw new TypeError('path, envelope and header are options of v.stream, for a collection inside one document');
  if ((envelope || header) && path.length === 0)
    throw new TypeError(
      `${envelope ? 'envelope' : 'header'} needs the path option: it is what stands in a document beside that path`,
    );
  if (multiple && !isCollection && format !== 'document') throw new TypeError('multiple is an option of v.stream');
  if (prefix && format !== 'lines') throw new TypeError('prefix is an option of v.streamLines');
  if ((event || until !== undefined) && format !== 'events')
    throw new TypeError('event and until are options of v.streamEvents');
}
