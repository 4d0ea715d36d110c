import { fstatSync } from 'node:fs';
import { readUnstored } from '../../node/file.js';
import { CHUNK_BYTES, chunksOf, readBlocking, WHOLE_FILE } from '../../node/file-chunks.js';
import { asInput } from '../../node/input.js';
import { pipeChunks } from '../../node/pipe-chunks.js';
import { holdsPlainText } from '../../node/ranges.js';
import { openStoredNow, type StoredFile } from '../../node/stored-file.js';
import type { Transfer } from '../../node/transfer.js';
import { openTransfer } from '../../node/url.js';
import { memberChunks } from '../../node/zip-member.js';
import type { StreamInput } from '../../stream/source/input.js';
import type { Hints } from '../detect/sniffer.js';
import type { Input, Part } from '../types.js';
import { isUrl, originOf, STANDARD_STREAM } from './names.js';

const isPath = (input: string): boolean => input !== STANDARD_STREAM && !isUrl(input);

/** Opens an input that is a regular file. All of its parts read through this, wherever its name leads by then. */
export function openInput(input: Input): StoredFile | undefined {
  const origin = originOf(input);
  return isPath(origin) ? openStoredNow(origin) : undefined;
}

export function hintsFor({ input, file, member }: Pick<Part, 'input' | 'file' | 'member'>): Hints {
  const name = (isUrl(input) ? input.replace(/[?#].*/, '') : input).replace(/\.(gz|zstd?)$/i, '');
  const isLines = /\.(ndjson|jsonl|ldjson)$/i.test(name);
  return {
    named: isLines ? 'lines' : /\.(geo)?json$/i.test(name) ? 'document' : undefined,
    reopen: file && (() => bytesOf({ input, file, member }, { done: 0, total: undefined })),
  };
}

/** The bytes of a part. `transfer` follows how many have come. */
export function bytesOf(
  { input, file, member, range = WHOLE_FILE, http = {} }: Pick<Part, 'input' | 'file' | 'member' | 'range' | 'http'>,
  transfer: Transfer,
): StreamInput {
  if (!member && isUrl(input)) return openTransfer(input, http, transfer);
  const open = (signal: AbortSignal, maxBytes: number): AsyncIterable<Uint8Array> => {
    if (file && member) return memberChunks(file, member, maxBytes, signal);
    if (file) return chunksOf(file, range, 'blocking');
    return input === STANDARD_STREAM ? standardInput(signal) : readUnstored(input, 'blocking', signal);
  };
  const counted = async function* (
    signal: AbortSignal,
    { maxBytes }: { maxBytes: number },
  ): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of open(signal, maxBytes)) {
      transfer.done += chunk.length;
      yield chunk;
    }
  };
  // With fewer pieces, V8 has less of the code between them to optimise, which takes a core from the other threads.
  const pieceBytes = file && !member && holdsPlainText(file) ? CHUNK_BYTES : undefined;
  return asInput(counted, { isMidFile: range.start > 0, pieceBytes });
}

function standardInput(signal: AbortSignal): AsyncIterable<Uint8Array> {
  const { stdin } = process;
  if (stdin.readableEnded) throw new Error('Standard input has already been read');
  const kind = fstatSync(0);
  // Node gives an empty stream for what it cannot read.
  if (kind.isDirectory()) throw Object.assign(new Error('It is a folder'), { code: 'EISDIR' });
  signal.addEventListener('abort', () => stdin.destroy());
  // A program may have put a stream of its own in that place, or have begun to read.
  if (stdin.fd !== 0 || stdin.readableFlowing !== null || stdin.readableDidRead) return stdin;
  if (kind.isFile()) return restOfFile(stdin);
  return kind.isFIFO() || kind.isSocket() ? pipeChunks(stdin, 0) : stdin;
}

async function* restOfFile(stdin: NodeJS.ReadStream): AsyncGenerator<Uint8Array, void> {
  yield* readBlocking(0, undefined);
  // The stream has to see the end too, since it is what tells a second reader that nothing is left.
  yield* stdin;
}
