export interface StreamStats {
  /** Always `valid + invalid`. */
  items: number;
  valid: number;
  invalid: number;
  /** Bytes read so far, inflated and as UTF-8. */
  bytes: number;
  /** Bytes taken from the source, before inflating or transcoding. Strings count as UTF-8. */
  sourceBytes: number;
  /** Items whose verdict came without a run of the whole schema in the interpreter, or in its own library. */
  compiled: number;
  /** Unset until the stream has ended. */
  stoppedBy: 'end' | 'maxItems' | 'consumer' | 'error' | undefined;
}

export function emptyStats(): StreamStats {
  return { items: 0, valid: 0, invalid: 0, bytes: 0, sourceBytes: 0, compiled: 0, stoppedBy: undefined };
}
