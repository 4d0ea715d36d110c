import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { isKeyword } from '../../json-schema/dialects.js';
import { isSchemaObject } from '../../json-schema/json.js';
import { loadDocument } from '../../json-schema/load.js';
import { missesSchema, openApiDialect, refuseWholeApi } from '../../json-schema/openapi.js';
import { DEFAULT_BASE, MissingDocument, placeOf } from '../../json-schema/registry.js';
import { codeOf, reasonOf } from '../../node/usage-error.js';
import { printable } from '../../schema/text.js';
import { isUrl, nameOf } from '../inputs/names.js';
import { type Loaded, readDocument } from './documents.js';
import { RefIndex } from './ref-index.js';
import type { DocumentSource, Fetching, LoadedSchema, SchemaName } from './types.js';

// A server could make up references for ever.
const MOST_DOWNLOADS = 1000;

/** Messages name documents by URI; users know them by their paths. */
function withPaths(message: string): string {
  return message
    .replace(/file:\/\/\/[^\s#"]+/g, (url) => relative('', fileURLToPath(url)))
    .replace('the dialect option', '--dialect');
}

/** A file that was found by a relative `$id` has the URI of a place where there is none. */
function withPlaces(message: string, loaded: ReadonlyMap<string, Loaded>): string {
  return message.replace(/file:\/\/\/[^\s#"]+/g, (uri) => loaded.get(uri)?.place.href ?? uri);
}

export function describe(
  { root, pointer, documents, formats, dialect }: DocumentSource,
  vets: boolean,
): ReturnType<typeof loadDocument> {
  const options = { refs: documents, formats, dialect, vets };
  return pointer === undefined
    ? loadDocument(documents.get(root), root, options)
    : loadDocument({ $ref: `${root}#${pointer}` }, DEFAULT_BASE, options);
}

/** Where a reference may be looked for. A relative one lies beside its holder, whatever `$id` that claims. */
function placeFor({ reference, uri }: MissingDocument, holder: URL): URL | undefined {
  const isFile = holder.protocol === 'file:';
  const url = URL.canParse(reference)
    ? isFile && URL.canParse(uri) && new URL(uri)
    : new URL(reference.replace(/#.*/s, ''), holder);
  return url && url.protocol === holder.protocol && url.host === holder.host ? url : undefined;
}

async function findDocument(
  missing: MissingDocument,
  holder: Loaded,
  index: RefIndex,
  read: (url: URL) => Promise<Loaded>,
): Promise<Loaded> {
  const place = placeFor(missing, holder.place);
  const isThere = place?.protocol === 'file:' && existsSync(place);
  const known = isThere ? undefined : index.find(missing.uri);
  if (known) return known;
  if (!place) {
    const unread = index.unreadable.length > 0 ? `. Not read: ${index.unreadable.slice(0, 3).join(', ')}` : '';
    throw new Error(
      `The $ref "${missing.reference}" is not fetched. Save the schema with that $id, and name its file or folder with --ref${unread}`,
    );
  }
  return read(place).catch((cause) => {
    const named = !isThere && index.findRelative(missing.reference, holder.document);
    if (named) return named;
    const advice =
      codeOf(cause) === 'ENOENT'
        ? '. If it is the $id of a document elsewhere, name that file or its folder with --ref'
        : '';
    throw new Error(`The $ref "${missing.reference}" leads to ${withPaths(place.href)}: ${reasonOf(cause)}${advice}`);
  });
}

/** The place alone would not tell: that of a download has no query. */
const isSame = (a: Loaded, b: Loaded): boolean =>
  a.place.href === b.place.href && isDeepStrictEqual(a.document, b.document);

/** The first document that `source` lacks. Any other fault is left for vetting to put into words. */
function missingIn(source: DocumentSource): MissingDocument | undefined {
  try {
    describe(source, false);
  } catch (error) {
    if (error instanceof MissingDocument) return error;
  }
  return undefined;
}

const JTD_KEYWORDS = ['elements', 'values', 'optionalProperties', 'mapping', 'ref'];

/** For a document that demands nothing. A warning would not do, since a script sees only the exit status. */
function refuseForeign(document: unknown): void {
  const foreign = isSchemaObject(document) ? Object.keys(document).filter((name) => !isKeyword(name)) : [];
  if (foreign.length === 0) return;
  const ofJtd = foreign.find((name) => JTD_KEYWORDS.includes(name));
  const advice = `The schema comes first, then the data${ofJtd ? '. A JSON Type Definition (JTD) is not read' : ''}`;
  throw new Error(
    `It demands nothing, and "${printable(ofJtd ?? foreign[0], 100)}" is no keyword of JSON Schema. ${advice}`,
  );
}

function warningFor(
  file: string,
  source: DocumentSource,
  { node, idleNullable }: ReturnType<typeof describe>,
): string | undefined {
  const { pointer } = source;
  const document = source.documents.get(source.root);
  const demandsNothing = node.shortcut?.kind === 'unknown';
  // An OpenAPI document gets here only with a `$ref` to one of its schemas.
  if (demandsNothing && !pointer && !openApiDialect(document)) refuseForeign(document);
  if (idleNullable)
    return withPaths(
      `"nullable" at ${placeOf(idleNullable)} has no effect in JSON Schema. If it is meant as in OpenAPI, pass --dialect openapi-3.0`,
    );
  if (!demandsNothing) return undefined;
  if (pointer && missesSchema(document, pointer))
    throw new Error(
      'That part of the OpenAPI document is no schema. Point at #/components/schemas/Name, or at a member named "schema"',
    );
  const isTrivial = JSON.stringify(document).length <= 'true'.length;
  if (pointer !== undefined || isTrivial) return undefined;
  return `${file} demands nothing, so all JSON passes. Is it the data, or did you mean ${file}#/$defs/Name?`;
}

export async function loadJsonSchema(
  file: string,
  pointer: string | undefined,
  { formats, dialect, refs, encoding }: SchemaName,
  fetching: Fetching,
): Promise<LoadedSchema> {
  const url = isUrl(file) ? new URL(file) : pathToFileURL(resolve(file));
  // The headers are for the schema's own host, and not for one that it redirects to.
  const read = (place: URL): Promise<Loaded> =>
    readDocument(place, encoding, place.origin === url.origin ? fetching : { ...fetching, http: {} });
  const first = await read(url);
  if (Array.isArray(first.document)) throw new Error('The file holds an array. The schema comes first, then the data');
  if (!pointer) refuseWholeApi(first.document, (example) => `${nameOf(file)}#${example}`);
  const index = new RefIndex();
  for (const path of refs) {
    await index.add(path, encoding).catch((cause) => {
      throw new Error(`--ref ${path}: ${reasonOf(cause)}`);
    });
  }
  const root = isUrl(file) ? first.place.origin + first.place.pathname : url.href;
  const loaded = new Map([[root, first]]);
  const documents = new Map([[root, first.document]]);
  const source = { root, pointer, documents, formats, dialect };
  for (;;) {
    try {
      const described = describe(source, true);
      const files = [...new Set(loaded.values())]
        .map(({ place }) => place)
        .filter(({ protocol }) => protocol === 'file:')
        .map((place) => fileURLToPath(place));
      return { node: described.node, warning: warningFor(nameOf(file), source, described), files, source };
    } catch (error) {
      if (!(error instanceof MissingDocument) || loaded.has(error.uri))
        throw new Error(withPaths(withPlaces(reasonOf(error), loaded)));
      for (
        let missing: MissingDocument | undefined = error;
        missing && !loaded.has(missing.uri);
        missing = missingIn(source)
      ) {
        if (isUrl(file) && loaded.size > MOST_DOWNLOADS)
          throw new Error(`It refers to more than ${MOST_DOWNLOADS} documents`);
        const found = await findDocument(missing, loaded.get(missing.home.document) ?? first, index, read);
        // Under a relative `$id` such as `common/a.json`, each round of a cycle gives a file a longer URI. As the same
        // object it is known again, and its references are not followed anew.
        const known = [...loaded.values()].find((other) => isSame(other, found)) ?? found;
        loaded.set(missing.uri, known);
        documents.set(missing.uri, known.document);
      }
    }
  }
}
