import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { loadDocument } from '../../json-schema/load.js';
import { DEFAULT_BASE, MissingDocument } from '../../json-schema/registry.js';
import { openFile } from '../../node/file.js';
import { reasonOf } from '../../node/usage-error.js';
import type { Node } from '../../schema/node.js';
import { ItemError, StreamFailure, streamValues } from '../../stream/reader.js';
import { inCommandTerms } from '../parts/stored-issues.js';
import type { DocumentSource, LoadedSchema } from './types.js';

/** Read as a stream is, so that a schema may be saved in every way that data may. */
async function readDocument(
  file: string,
  encoding: string | undefined,
  fallback: string | undefined,
): Promise<unknown> {
  try {
    const documents = await streamValues(openFile(file), { encoding, maxItems: 2 }).toArray();
    if (documents.length === 1) return documents[0];
    throw new Error(
      documents.length === 0
        ? 'The file is empty'
        : 'The file holds several JSON values. The schema comes first, then the data',
    );
  } catch (error) {
    if (error instanceof ItemError && error.issues[0].code === 'invalid_encoding') {
      if (fallback) return readDocument(file, fallback, undefined);
      const text = readFileSync(file, 'utf8');
      const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
      throw new Error(
        `Line ${line} is not UTF-8. Save the file as UTF-8; if the data is in the same code page, pass --encoding`,
      );
    }
    if (error instanceof ItemError) throw new Error(inCommandTerms(error.issues[0].message));
    throw error instanceof StreamFailure ? new Error(inCommandTerms(error.message)) : error;
  }
}

/** The file that a reference means. A relative one lies beside the file that holds it, whatever `$id` that claims. */
function fileFor({ reference, uri }: MissingDocument, holder: URL): URL | undefined {
  const url = URL.canParse(reference) ? new URL(uri) : new URL(reference.replace(/#.*/s, ''), holder);
  return url.protocol === 'file:' ? url : undefined;
}

/** Messages name documents by URI; users know them by their paths. */
function withPaths(message: string): string {
  return message.replace(/file:\/\/[^\s#"]+/g, (url) => relative('', fileURLToPath(url)));
}

export function describe({ root, pointer, documents, formats }: DocumentSource): Node<'keywords'> {
  return pointer === undefined
    ? loadDocument(documents.get(root), root, { refs: documents, formats, dialect: undefined }).node
    : loadDocument({ $ref: `${root}#${pointer}` }, DEFAULT_BASE, { refs: documents, formats, dialect: undefined }).node;
}

export async function loadJsonSchema(
  file: string,
  pointer: string | undefined,
  formats: boolean,
  encoding: string | undefined,
): Promise<LoadedSchema> {
  const root = pathToFileURL(resolve(file));
  const places = new Map([[root.href, root]]);
  const documents = new Map([[root.href, await readDocument(file, undefined, encoding)]]);
  if (Array.isArray(documents.get(root.href)))
    throw new Error('The file holds an array. The schema comes first, then the data');
  for (;;) {
    try {
      const source = { root: root.href, pointer, documents, formats };
      const node = describe(source);
      const isIdle =
        node.shortcut?.kind === 'unknown' &&
        pointer === undefined &&
        JSON.stringify(documents.get(root.href)).length > 'true'.length;
      const warning = isIdle
        ? `${file} demands nothing, so all JSON passes. Is it the data, or did you mean ${file}#/$defs/Name?`
        : undefined;
      return { node, warning, files: [...places.values()].map((place) => fileURLToPath(place)), source };
    } catch (error) {
      if (!(error instanceof MissingDocument)) throw new Error(withPaths(reasonOf(error)));
      const place = fileFor(error, places.get(error.home.document) ?? root);
      if (!place || places.has(error.uri)) {
        throw new Error(
          `The $ref "${error.reference}" is not fetched. Save that schema beside this one, and refer to it by its file name`,
        );
      }
      const path = relative('', fileURLToPath(place));
      const document = await readDocument(path, undefined, encoding).catch((cause) => {
        throw new Error(`The $ref "${error.reference}" leads to ${path}: ${reasonOf(cause)}`);
      });
      places.set(error.uri, place);
      documents.set(error.uri, document);
    }
  }
}
