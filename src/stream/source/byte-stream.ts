/** No stage passes on more at a time, however large the input's chunks, so that memory and latency stay small. */
export const MAX_PIECE = 64 * 1024;

/** Bytes in pieces that are never empty. A piece is valid until the next read; `undefined` is the end. */
export interface ByteStream {
  read(): Promise<Uint8Array | undefined>;
  /** Whether `read` would give a piece without waiting. If not it reads ahead, which ends the last piece's validity. */
  prepare?(): boolean;
  /** Counts work of the reader's that is worth so many bytes of input. It throws if that is too much. */
  charge?(bytes: number): Promise<void>;
}
