// A server that compresses as it sends, as nginx does, weakens its ETag and serves no ranges. Such a download can only
// be had again from its start. Uncompressed, that second one has the strong ETag, and survives further drops.
import { setTimeout as sleep } from 'node:timers/promises';
import { StreamFailure } from '../../stream/errors.js';
import { bestInflater } from '../../stream/source/inflaters.js';
import { ASK_UNCOMPRESSED, Download, type DownloadOptions } from './download.js';
import type { Identity } from './resume.js';
import { backOff } from './retry.js';

/** The content that was passed on before the drop. */
interface Beginning {
  readonly version: string | undefined;
  readonly length: number;
  readonly checksum: number;
}

/** An answer without any version may be live, or made anew at each request. */
const mayStartOver = (identity: Identity | undefined): boolean =>
  identity?.version !== undefined && identity.encoding !== '' && !identity.proof;

const isCut = (error: unknown): error is StreamFailure => error instanceof StreamFailure && error.code === 'truncated';

/** What follows `beginning`. Nothing is given until the new answer has begun with those very bytes. */
async function* restAfter(beginning: Beginning, options: DownloadOptions): AsyncGenerator<Uint8Array, void> {
  const changed = (): StreamFailure =>
    new StreamFailure('truncated', `The download broke off, and the resource has changed since. ${ASK_UNCOMPRESSED}`);
  const again = new Download({ ...options, headers: { ...options.headers, 'accept-encoding': 'identity' } });
  const { crc32 } = bestInflater();
  let left = beginning.length;
  let checksum = 0;
  for await (const piece of again.content()) {
    const known = piece.subarray(0, left);
    if (left > 0) checksum = crc32(known, checksum);
    left -= known.length;
    if (again.identity?.version !== beginning.version || (left === 0 && checksum !== beginning.checksum))
      throw changed();
    if (known.length < piece.length) yield piece.subarray(known.length);
  }
  if (left > 0) throw changed();
}

/** The content of one resource. */
export async function* download(options: DownloadOptions): AsyncGenerator<Uint8Array, void> {
  const first = new Download(options);
  const { crc32 } = bestInflater();
  let length = 0;
  let checksum = 0;
  try {
    for await (const piece of first.content()) {
      length += piece.length;
      if (mayStartOver(first.identity)) checksum = crc32(piece, checksum);
      yield piece;
    }
  } catch (error) {
    if (!isCut(error) || !mayStartOver(first.identity) || options.retries === 0) throw error;
    await sleep(backOff(0), undefined, { signal: options.signal });
    yield* restAfter({ version: first.identity?.version, length, checksum }, options);
  }
}
