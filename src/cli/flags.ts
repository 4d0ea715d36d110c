import { type Command, InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../node/usage-error.js';
import { isUrl, STANDARD_STREAM } from '../run/inputs/names.js';
import { flagOf } from '../run/parts/stored-issues.js';
import { LIMITS, type Limits, type Part } from '../run/types.js';
import { FORMATS, type Format, readOptions } from '../stream/reader.js';

export interface InputFlags extends Limits {
  format?: Format;
  header?: [string, string][];
  retries?: number;
}

export function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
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

function path(text: string): Limits['path'] {
  try {
    return text.startsWith('[') ? JSON.parse(text) : text;
  } catch {
    throw new InvalidArgumentError('A path in brackets must be a JSON array.');
  }
}

export function addInputFlags(command: Command): Command {
  return command
    .optionsGroup('Input:')
    .addOption(new Option('--format <format>', 'detected if absent').choices(FORMATS))
    .option('--path <path>', 'where the items are in a document: data.rows, pages.*.rows or ["a.b",0]', path)
    .option('--encoding <label>', 'a code page, such as windows-1252')
    .option('-H, --header <header>', "for URLs, as 'Name: value'; may be repeated", header)
    .option('--retries <count>', 'for URLs (default: 3)', count)
    .optionsGroup('Limits, each for one input:')
    .option('--max-items <count>', 'stop after this many items', count)
    .option('--max-bytes <size>', 'fail past this size, such as 100MB')
    .option('--max-item-bytes <size>', 'a larger item is invalid (default: 64MB)')
    .option('--max-depth <count>', 'a deeper item is invalid (default: 512)', count)
    .option('--timeout <duration>', 'fail after this long, such as 30s; a bare number is ms')
    .option('--idle-timeout <duration>', 'fail if the source is silent this long');
}

/** Runs a function of the library that checks a flag's value, and makes its complaint the user's mistake. */
export function checkFlag<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** How to read the inputs, with standard input for none. */
export function readInputFlags(
  given: readonly string[],
  flags: InputFlags,
): Pick<Part, 'format' | 'limits' | 'http'> & { inputs: string[] } {
  const limits: Limits = Object.fromEntries(
    LIMITS.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]),
  );
  const { path } = checkFlag(() => readOptions(limits, flagOf));
  if (path.length > 0 && (flags.format === 'lines' || flags.format === 'values')) {
    throw new UsageError(
      `--path names a collection inside one document, so it cannot go with --format ${flags.format}`,
    );
  }
  if (given.length === 0 && process.stdin.isTTY)
    throw new UsageError('Name an input, or pipe one in. To type it, pass -');
  const inputs = given.length > 0 ? [...given] : [STANDARD_STREAM];
  if (inputs.indexOf(STANDARD_STREAM) !== inputs.lastIndexOf(STANDARD_STREAM))
    throw new UsageError('Standard input can be read only once');
  if (inputs.some((input) => isUrl(input) && !URL.canParse(input)))
    throw new UsageError('An input begins like a URL, but is none');
  return { inputs, format: flags.format, limits, http: { headers: flags.header, retries: flags.retries } };
}
