import type { ByteStream } from './byte-stream.js';

export interface Pulled {
  done?: boolean | undefined;
  value?: unknown;
}

/** Any input, as chunks. */
export interface Source {
  read(): Pulled | PromiseLike<Pulled>;
  /** For a source that has neither ended nor failed. `stalled` says that a read is under way. */
  cancel(stalled: boolean): unknown;
  /** Gives back what reading took. It is called last, however the source ended. */
  release?(): void;
  /** Set if the first line is not the file's, and so says nothing about its kind or its encoding. */
  readonly isMidFile?: boolean;
  /** How much of a chunk is passed on at a time, if not `MAX_PIECE`. */
  readonly pieceBytes?: number | undefined;
  /** Takes the secrets of the request out of what the source has said. */
  readonly masked?: (text: string) => string;
  /** Hears that the input is UTF-16. */
  readonly onWide?: (() => void) | undefined;
  /** Only inputs from `jsonweir/node` bring one. */
  readonly unzstd?: (input: ByteStream) => AsyncGenerator<Uint8Array, undefined>;
}

export function usedUp(what: string): TypeError {
  return new TypeError(
    `${what} has already been read. Pass it before anything else reads it, such as a body parser, or pass the bytes that were kept`,
  );
}
