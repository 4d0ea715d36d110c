import { type Command, InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../node/usage-error.js';
import { isUrl, STANDARD_STREAM } from '../run/inputs/names.js';
import { assertFormatFits, limitsIn } from '../run/library-call.js';
import { type Tolerance, toleranceOf } from '../run/outputs/tolerance.js';
import { flagOf } from '../run/parts/stored-issues.js';
import type { Limits, Part } from '../run/types.js';
import { FORMATS, type Format } from '../stream/calls/formats.js';
import { readOptions } from '../stream/calls/options.js';
import { choiceOf } from './advice/choices.js';
import { meantPath, meantUnique } from './advice/paths.js';

export interface InputFlags extends Omit<Limits, 'until'> {
  until?: string | false;
  untilEvent?: string;
  format?: Format;
  header?: [string, string][];
  retries?: number;
}

export function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function tolerance(text: string): Tolerance {
  const found = toleranceOf(text);
  if (found) return found;
  throw new InvalidArgumentError(
    'It must be a whole number of items, as in --tolerate 10, or a share of at most 100%, as in --tolerate 0.5%.',
  );
}

export function outputName(text: string): string {
  if (text.startsWith('--') || text === '') throw new InvalidArgumentError('It must be the name of a file, or -.');
  return /^\/(dev\/stdout|(dev|proc\/self)\/fd\/1)$/.test(text) ? STANDARD_STREAM : text;
}

function header(text: string, earlier: [string, string][] = []): [string, string][] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):\s*([\t -~\x80-\xff]*)$/.exec(text) ?? [];
  // Commander's own error would repeat the argument, which may be a secret.
  if (name === undefined)
    throw new UsageError("--header takes a name, a colon and a value, as in 'Accept: text/plain'");
  return [...earlier, [name, value]];
}

const write = (meant: string | undefined): string => (meant ? ` Write ${meant}` : '');

function path(text: string, meant: typeof meantPath): Limits['path'] {
  try {
    return text.startsWith('[') ? JSON.parse(text) : text;
  } catch {
    throw new InvalidArgumentError(`A path in brackets must be a JSON array.${write(meant(text))}`);
  }
}

export function uniquePath(text: string, earlier: unknown): Limits['unique'] {
  if (earlier !== undefined) throw new InvalidArgumentError('It can be given only once.');
  return path(text, meantUnique);
}

/** Paths between commas, or the library's list as JSON. */
export function keyPaths(text: string, earlier: unknown): Limits['primaryKey'] {
  const right = 'Write --primary-key shop,order.id or, for a key with a dot or a comma, \'["shop",["a.b"]]\'.';
  if (earlier !== undefined) throw new InvalidArgumentError(`It can be given only once. ${right}`);
  try {
    const primaryKey = text.startsWith('[') ? JSON.parse(text) : text.split(',').map((each) => each.trim());
    // jq and JSONPath begin so, and a flag in this place has lost its value.
    if (/(^|,)\s*(\$\.|--)/.test(text)) throw new RangeError(text);
    readOptions({ primaryKey });
    return primaryKey;
  } catch {
    throw new InvalidArgumentError(
      `It takes one or more paths, each of keys and indexes between dots, with no *. ${right}`,
    );
  }
}

/** A word is the name of a prefix, and anything else a pattern, with or without slashes around it. */
function prefix(text: string): unknown {
  const [, source = text, flags] = /^\/(.*)\/([a-z]*)$/s.exec(text) ?? [];
  try {
    return /^\w*$/.test(text) ? text : new RegExp(source, flags);
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

function eventName(text: string): string {
  if (!/^[^\r\n]+$/.test(text)) throw new InvalidArgumentError('It must be the name of an event.');
  return text;
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function addInputFlags(command: Command): Command {
  return command
    .optionsGroup('Input:')
    .addOption(choiceOf(command, '--format <format>', 'detected if absent', FORMATS))
    .option('--path <path>', 'where the items are in a document: data.rows, pages.*.rows or ["a.b",0]', (text) =>
      path(text, meantPath),
    )
    .option('--multiple', 'the input is several documents in a row, such as pages')
    .option('--prefix <prefix>', 'what stands before the JSON on a line: timestamp, compose, cri or /pattern/', prefix)
    .option('--event <name>', 'take only the events of this name; may be repeated', repeated)
    .option('--until <data>', 'the data that must end the stream (default: [DONE], if it comes)')
    .addOption(
      new Option('--until-event <name>', 'the name of the event that must end the stream')
        .argParser(eventName)
        .conflicts('until'),
    )
    .option('--no-until', 'no event ends the stream')
    .option('--encoding <label>', 'a code page, such as windows-1252')
    .option('-H, --header <header>', "for URLs, as 'Name: value'; may be repeated", header)
    .option('--retries <count>', 'for URLs (default: 3)', count)
    .optionsGroup('Limits, each for one input:')
    .option('--max-items <count>', 'stop after this many items', count)
    .option('--skip-items <count>', 'pass over this many items first', count)
    .option('--min-items <count>', 'fail if there are fewer items', count)
    .option('--max-bytes <size>', 'fail past this size, such as 100MB')
    .option('--max-item-bytes <size>', 'a larger item is invalid (default: 64MB)')
    .option('--max-depth <count>', 'a deeper item is invalid (default: 512)', count)
    .option('--timeout <duration>', 'fail after this long, such as 30s; a bare number is ms')
    .option('--idle-timeout <duration>', 'fail if the source is silent this long');
}

/** Runs a function of the library that checks a flag's value, and makes its complaint the user's mistake. */
export function checkFlag<T>(check: () => T, meant?: string): T {
  try {
    return check();
  } catch (error) {
    throw new UsageError(`${(error as Error).message}${meant ? '.' : ''}${write(meant)}`);
  }
}

/** How to read the inputs, with standard input for none. */
export function readInputFlags(
  given: readonly string[],
  flags: InputFlags,
): Pick<Part, 'format' | 'limits' | 'http'> & { inputs: string[] } {
  // Commander gives `false` for --no-until.
  const data = flags.until === false ? null : flags.until;
  const limits = limitsIn({ ...flags, until: flags.untilEvent ? { event: flags.untilEvent } : data });
  const nameOf = (option: string): string => flagOf(option === 'until' && flags.untilEvent ? 'untilEvent' : option);
  const { path, unique } = limits;
  if (typeof path === 'string') checkFlag(() => readOptions({ path }, flagOf), meantPath(path));
  if (typeof unique === 'string') checkFlag(() => readOptions({ unique }, flagOf), meantUnique(unique));
  checkFlag(() => readOptions(limits, flagOf));
  checkFlag(() => assertFormatFits(flags.format, limits, nameOf));
  if (given.length === 0 && process.stdin.isTTY)
    throw new UsageError('Name an input, or pipe one in. To type it, pass -');
  const inputs = given.length > 0 ? [...given] : [STANDARD_STREAM];
  if (inputs.indexOf(STANDARD_STREAM) !== inputs.lastIndexOf(STANDARD_STREAM))
    throw new UsageError('Standard input can be read only once');
  if (inputs.some((input) => isUrl(input) && !URL.canParse(input)))
    throw new UsageError('An input begins like a URL, but is none');
  return { inputs, format: flags.format, limits, http: { headers: flags.header, retries: flags.retries } };
}
