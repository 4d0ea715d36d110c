import { readdir, stat } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { fromCommonRoot, idOf, splitUri } from '../../json-schema/registry.js';
import { reasonOf } from '../../node/usage-error.js';
import { type Loaded, readDocument } from './documents.js';

const SCHEMA_NAME = /\.(json|ya?ml)$/i;

async function filesIn(folder: string): Promise<string[]> {
  const entries = (await readdir(folder, { withFileTypes: true })).filter(
    ({ name }) => !/^(\.|node_modules$)/.test(name),
  );
  const lists = entries.map(async (entry) =>
    entry.isDirectory()
      ? filesIn(join(folder, entry.name))
      : SCHEMA_NAME.test(entry.name)
        ? [join(folder, entry.name)]
        : [],
  );
  return (await Promise.all(lists)).flat().sort();
}

/** The documents among the files and folders of `--ref`, by their `$id`. */
export class RefIndex {
  /** Files in folders that could not be read, with the reason. One may be what is looked for. */
  readonly unreadable: string[] = [];
  readonly #byId = new Map<string, Loaded[]>();

  async add(path: string, codePage: string | undefined): Promise<void> {
    const isFolder = (await stat(path)).isDirectory();
    for (const file of isFolder ? await filesIn(path) : [path]) {
      const loaded = await readDocument(pathToFileURL(resolve(file)), codePage, {}).catch((error) => {
        if (!isFolder) throw error;
        this.unreadable.push(`${file} (${reasonOf(error)})`);
      });
      const id = idOf(loaded?.document);
      if (!loaded || id === undefined) continue;
      for (const uri of new Set([splitUri(id, loaded.place.href)[0], fromCommonRoot(id)]))
        this.#byId.set(uri, [...(this.#byId.get(uri) ?? []), loaded]);
    }
  }

  /** The document whose relative `$id` is what `holder` refers to. */
  findRelative(reference: string, holder: unknown): Loaded | undefined {
    return this.find(fromCommonRoot(reference, idOf(holder))) ?? this.find(fromCommonRoot(reference));
  }

  find(uri: string): Loaded | undefined {
    const [first, ...others] = this.#byId.get(uri) ?? [];
    const rival = others.find(({ document }) => !isDeepStrictEqual(document, first.document));
    if (!rival) return first;
    const names = [first, rival].map(({ place }) => relative('', fileURLToPath(place)));
    throw new Error(`${names.join(' and ')} differ, and both have the $id "${idOf(first.document)}"`);
  }
}
