import { type Stats, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import { failureOf } from '../parts/failure.js';
import type { Input } from '../types.js';
import { isUrl, STANDARD_STREAM } from './names.js';

export interface Found extends Input {
  /** Of a regular file, as it is now. */
  readonly size?: number | undefined;
}

/** What jobs leave beside their data, such as `_SUCCESS` and `.part-0.crc`. A folder such as `_day=1` is a partition. */
const HIDDEN = /^(\.(?!\.?$)|_[^=]*$)/;
/** Named as JSON or as a log, as the part of a job, or with no ending that says what it is. */
const DATA = /\.((nd|geo|ld)?json|jsonl|log|sse)\b|^part-|^[^.]*(\.(\d[^.]*|gz|zstd?))*$/i;
const CHECKSUM = /\.(md5|sha\d+|crc\w*|sig|asc)(sum)?$/i;
const PATTERN = /[*?[{]/;

/** As in a shell, they are part of the name unless they follow the sign of a pattern, as in `!(a|b)`. */
const withPlainParentheses = (pattern: string): string => pattern.replace(/(?<![?*+@!\\])\(([^()]*)\)/g, '\\($1\\)');

function look(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    // Opening it will say what is wrong.
    return undefined;
  }
}

const nothingAt = (input: string, code: string, message: string): Found[] => [{ input, failure: { code, message } }];
const byName = (a: Found, b: Found): number => (a.input < b.input ? -1 : 1);

/** Turns folders and patterns into their files, in order of name. */
export class InputFinder {
  /** What lies in folders but is not read. */
  readonly passedOver: string[] = [];
  readonly #excluded: Set<string>;

  /** `excluded` are the schema's files, which often lie beside the data. */
  constructor(excluded: readonly string[] = []) {
    this.#excluded = new Set(excluded.map(look).map((stats) => `${stats?.dev}:${stats?.ino}`));
  }

  async find(inputs: readonly string[]): Promise<Found[]> {
    const lists: Found[][] = [];
    for (const input of inputs) lists.push(await this.#findOne(input));
    return lists.flat();
  }

  /** For the user, who might take a folder for wholly checked. */
  get notice(): string | undefined {
    const [first, ...others] = this.passedOver;
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return (
      first &&
      `Passed over ${first}${more}: not named like JSON or a log, or a link to a folder. Name them, or a pattern, to have them read`
    );
  }

  async #findOne(input: string): Promise<Found[]> {
    if (input === STANDARD_STREAM || isUrl(input)) return [{ input }];
    const stats = look(input);
    if (stats?.isDirectory()) {
      const files = await this.#inFolder(input);
      return files.length > 0 ? files.sort(byName) : nothingAt(input, 'EISDIR', 'The folder holds no data files');
    }
    if (stats) return [{ input, size: stats.isFile() ? stats.size : undefined }];
    if (/^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(input))
      return nothingAt(
        input,
        'ENOENT',
        'Only http: and https: URLs are read. Pass a presigned URL, or pipe the data in, as from: aws s3 cp s3://bucket/key -',
      );
    if (!PATTERN.test(input)) return [{ input }];
    const files = await this.#matching(input);
    return files.length > 0 ? files.sort(byName) : nothingAt(input, 'ENOENT', 'No file matches');
  }

  async #matching(pattern: string): Promise<Found[]> {
    const { glob } = await import('tinyglobby');
    const paths = await glob(withPlainParentheses(pattern.replace(/\/$/, '')), {
      absolute: isAbsolute(pattern),
      onlyFiles: false,
      expandDirectories: false,
    });
    const wanted = pattern.split('/').filter((name) => name.split(/^\{|,/).some((each) => HIDDEN.test(each))).length;
    // Only a wildcard hides things: a pattern that spells out `_temporary` means it.
    const isShown = (path: string): boolean => path.split('/').filter((name) => HIDDEN.test(name)).length <= wanted;
    const found = new Map<string, Found>();
    for (const path of paths.filter(isShown)) {
      const stats = look(path);
      for (const file of stats?.isDirectory() ? await this.#inFolder(path) : this.#asFile(path, stats))
        found.set(file.input, file);
    }
    return [...found.values()];
  }

  /** A link to a folder is not followed, since it may lead anywhere, or back. */
  async #inFolder(folder: string): Promise<Found[]> {
    const found: Found[][] = [];
    try {
      for (const entry of await readdir(folder, { withFileTypes: true })) {
        if (HIDDEN.test(entry.name)) continue;
        const path = join(folder, entry.name);
        const stats = look(path);
        if (entry.isDirectory()) found.push(await this.#inFolder(path));
        else if (DATA.test(entry.name) && !CHECKSUM.test(entry.name) && !stats?.isDirectory())
          found.push(this.#asFile(path, stats));
        else this.passedOver.push(path);
      }
    } catch (error) {
      found.push([{ input: folder, failure: failureOf(error) }]);
    }
    return found.flat();
  }

  /** A link that leads nowhere is kept, and fails when it is opened. */
  #asFile(path: string, stats: Stats | undefined): Found[] {
    if (stats && (!stats.isFile() || this.#excluded.has(`${stats.dev}:${stats.ino}`))) return [];
    return [{ input: path === STANDARD_STREAM ? `./${path}` : path, size: stats?.size, mayBeEmpty: true }];
  }
}
