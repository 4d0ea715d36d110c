import { readdirSync, type Stats } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Turns } from '../../limits/turns.js';
import { failureOf } from '../parts/failure.js';
import { type Found, WORK_OF_INPUT } from '../types.js';
import {
  hiddenDataIn,
  isHidden,
  isNamedAsData,
  isPattern,
  mayHideData,
  shownBy,
  withPlainParentheses,
} from './data-files.js';
import { isArchive, look, lookInto, type Sight } from './look.js';
import { isUrl, STANDARD_STREAM } from './names.js';
import { PassedOver } from './passed-over.js';

/** The archive into which a name that is no file leads, as in `export.zip/rows.json`. */
function archiveAround(input: string): string | undefined {
  let path = input.replace(/\/+$/, '');
  while (!look(path) && dirname(path) !== path) path = dirname(path);
  return isArchive(path, look(path)) ? path : undefined;
}

const nothingAt = (input: string, code: string, message: string): Found[] => [{ input, failure: { code, message } }];
const byName = (a: Found, b: Found): number => (a.input < b.input ? -1 : 1);

/** Turns folders, zip archives and patterns into their files, in order of name. */
export class InputFinder {
  readonly #passedOver = new PassedOver();
  readonly #excluded: readonly (Stats | undefined)[];
  readonly #turns = new Turns();

  /** `excluded` are the schema's files, which often lie beside the data. */
  constructor(excluded: readonly string[] = []) {
    this.#excluded = excluded.map(look);
  }

  async find(inputs: readonly string[]): Promise<{ inputs: Found[]; warnings: string[] }> {
    const lists: Found[][] = [];
    for (const input of inputs) lists.push(await this.#findOne(input));
    const found = lists.flat();
    return { inputs: found, warnings: this.#passedOver.warnings([...inputs, ...found.map(({ input }) => input)]) };
  }

  async #findOne(input: string): Promise<Found[]> {
    if (input === STANDARD_STREAM || isUrl(input)) return [{ input }];
    const stats = look(input);
    if (stats?.isDirectory()) {
      const files = await this.#inFolder(input);
      return files.length > 0 ? files.sort(byName) : nothingAt(input, 'EISDIR', 'The folder holds no data files');
    }
    if (isArchive(input, stats)) return this.#inArchive(input);
    if (stats) return [{ input, size: stats.isFile() ? stats.size : undefined }];
    if (/^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(input))
      return nothingAt(
        input,
        'ENOENT',
        'Only http: and https: URLs are read. Pass a presigned URL, or pipe the data in, as from: aws s3 cp s3://bucket/key -',
      );
    const archive = archiveAround(input);
    if (archive) return this.#inArchive(archive, input.slice(archive.length + 1));
    if (!isPattern(input)) return [{ input }];
    const files = await this.#matching(input);
    return files.length > 0 ? files.sort(byName) : nothingAt(input, 'ENOENT', 'No file matches');
  }

  /** `inside` selects members of the archives that match. */
  async #matching(pattern: string, inside?: string): Promise<Found[]> {
    const { glob } = await import('tinyglobby');
    const paths = await glob(withPlainParentheses(pattern.replace(/\/$/, '')), {
      absolute: isAbsolute(pattern),
      onlyFiles: false,
      expandDirectories: false,
    });
    const found = new Map<string, Found>();
    const isShown = shownBy(pattern);
    for (const path of paths) {
      const stats = look(path);
      if (inside && !isArchive(path, stats)) continue;
      if (!isShown(path)) {
        const hidden = hiddenDataIn(path.replace(/\/$/, '').split('/'), stats?.isDirectory() === true, pattern);
        if (hidden && !this.#isExcluded(stats)) this.#passedOver.hidden.add(hidden);
        continue;
      }
      const files = stats?.isDirectory()
        ? await this.#inFolder(path)
        : await this.#asFile(path, { stats, isArchive: isArchive(path, stats) }, inside);
      // An archive can hold two members of one name.
      for (const file of files) found.set(`${file.member?.start} ${file.input}`, file);
    }
    const [, archives, members] = /^(.*?\.zip)\/(.+)$/is.exec(pattern) ?? [];
    const inArchives = archives ? await this.#matching(archives, members) : [];
    // As among folders, it is enough that some have a match.
    return [...found.values(), ...inArchives.filter(({ failure }) => failure?.code !== 'ENOENT')];
  }

  /** A link to a folder is not followed, since it may lead anywhere, or back. */
  async #inFolder(folder: string): Promise<Found[]> {
    const found: Found[][] = [];
    try {
      // Joining each name would normalise the folder's part again and again.
      const start = join(folder, 'x').slice(0, -1);
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (this.#turns.isDue(WORK_OF_INPUT)) await this.#turns.take();
        const path = start + entry.name;
        if (isHidden(entry.name)) {
          if (mayHideData(entry.name, entry.isDirectory()) && !this.#isExcluded(look(path)))
            this.#passedOver.hidden.add(path);
        } else if (entry.isDirectory()) found.push(await this.#inFolder(path));
        else {
          const sight = isNamedAsData(entry.name) ? lookInto(path, entry.isFile()) : undefined;
          if (!sight || sight.stats?.isDirectory()) this.#passedOver.others.add(path);
          else {
            const files = this.#asFile(path, sight);
            found.push(Array.isArray(files) ? files : await files);
          }
        }
      }
    } catch (error) {
      found.push([{ input: folder, failure: failureOf(error) }]);
    }
    return found.flat();
  }

  async #inArchive(archive: string, inside = ''): Promise<Found[]> {
    const { inArchive } = await import('./archive.js');
    try {
      const members = await inArchive(archive, inside, this.#passedOver);
      if (members.length > 0) return members.sort(byName);
      if (inside === '') return nothingAt(archive, 'EISDIR', 'The archive holds no data files');
      const failure = { code: 'ENOENT', message: 'No data file in the archive matches' };
      return [{ input: `${archive}/${inside}`, archive, failure }];
    } catch (error) {
      return [{ input: archive, failure: failureOf(error) }];
    }
  }

  #isExcluded(stats: Stats | undefined): boolean {
    return stats !== undefined && this.#excluded.some((other) => other?.ino === stats.ino && other.dev === stats.dev);
  }

  /** A link that leads nowhere is kept, and fails when it is opened. */
  #asFile(path: string, { stats, isArchive }: Sight, inside?: string): Found[] | Promise<Found[]> {
    if (stats && (!stats.isFile() || this.#isExcluded(stats))) return [];
    const input = path === STANDARD_STREAM ? `./${path}` : path;
    return isArchive ? this.#inArchive(input, inside) : [{ input, size: stats?.size, mayBeEmpty: true }];
  }
}
