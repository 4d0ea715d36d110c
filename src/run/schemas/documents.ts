// Reads the documents of a JSON Schema as data is read, so that they may be saved in every way that data may.
import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { openFile } from '../../node/file.js';
import { SMALL_FILE } from '../../node/small-file.js';
import type { Transfer } from '../../node/transfer.js';
import { openTransfer } from '../../node/url.js';
import { readOptions } from '../../stream/calls/options.js';
import { ItemError, StreamFailure } from '../../stream/errors.js';
import type { StreamInput } from '../../stream/source/input.js';
import { streamValues } from '../../streams.js';
import { isUrl } from '../inputs/names.js';
import { readAll } from '../open-items.js';
import { inCommandTerms } from '../parts/stored-issues.js';
import type { Fetching } from './types.js';

export interface Loaded {
  readonly document: unknown;
  /** What its relative references start from. */
  readonly place: URL;
}

const LARGEST_DOCUMENT = '64MB';
const YAML_NAME = /\.ya?ml(\.gz)?$/i;

async function parseJson(bytes: Uint8Array): Promise<unknown> {
  const documents = await streamValues(bytes, { maxItems: 2 }).toArray();
  if (documents.length === 1) return documents[0];
  throw new Error(
    documents.length === 0
      ? 'The file is empty'
      : 'The file holds several JSON values. The schema comes first, then the data',
  );
}

/** Setting streams up would be a good part of the command's start. Gives nothing unless the file is small and plain JSON. */
function parsedAtOnce(url: URL): unknown {
  try {
    const stats = statSync(url);
    const bytes = stats.isFile() && stats.size <= SMALL_FILE && readFileSync(url);
    const text = bytes && isUtf8(bytes) ? bytes.toString() : '';
    return text.split(/[[{]/).length > readOptions().maxDepth ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The headers that were given for the inputs are not for another host. */
function download(url: URL, { inputs = [], http = {} }: Fetching, transfer: Transfer): StreamInput {
  const origins = inputs.filter(isUrl).map((input) => new URL(input).origin);
  const isTrusted = origins.length === 0 || origins.includes(url.origin);
  return openTransfer(url, { retries: http.retries, headers: isTrusted ? http.headers : undefined }, transfer);
}

/** `codePage` is tried if the text is not Unicode. */
export async function readDocument(url: URL, codePage: string | undefined, fetching: Fetching): Promise<Loaded> {
  const { timeout, idleTimeout } = fetching.limits ?? {};
  const isFile = url.protocol === 'file:';
  const plain = isFile && !YAML_NAME.test(url.pathname) ? parsedAtOnce(url) : undefined;
  if (plain !== undefined) return { document: plain, place: url };
  const limits = { maxBytes: LARGEST_DOCUMENT, signal: fetching.signal, ...(!isFile && { timeout, idleTimeout }) };
  const transfer: Transfer = { done: 0, total: undefined };
  try {
    let bytes = await readAll(isFile ? openFile(url) : download(url, fetching, transfer), readOptions(limits));
    if (!isUtf8(bytes) && codePage) bytes = await readAll(bytes, readOptions({ encoding: codePage }));
    const text = new TextDecoder().decode(bytes);
    if (!isUtf8(bytes)) {
      const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
      throw new Error(
        `Line ${line} is not UTF-8. Save the file as UTF-8; if the data is in the same code page, pass --encoding`,
      );
    }
    // Services give their schemas under any name.
    const isYaml = YAML_NAME.test(url.pathname) || (!isFile && /^\s*(#|---|%YAML|["']?[\w$]+["']?:\s)/.test(text));
    const document = isYaml ? (await import('./yaml.js')).parseYaml(text) : await parseJson(bytes);
    return {
      document,
      place: transfer.url?.origin === url.origin ? new URL(transfer.url.pathname, url) : (transfer.url ?? url),
    };
  } catch (error) {
    if (error instanceof ItemError) throw new Error(inCommandTerms(error.issues[0].message));
    if (!(error instanceof StreamFailure)) throw error;
    throw new Error(
      error.code === 'max_bytes'
        ? `It is larger than ${LARGEST_DOCUMENT}. The schema comes first, then the data`
        : inCommandTerms(error.message),
    );
  }
}
