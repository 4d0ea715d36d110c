import type { ByteStream } from '../stream/source/byte-stream.js';
import { lent, type Traits } from '../stream/source/input.js';
import type { SourceLimits } from '../stream/source/start.js';
import { cancellable } from './cancellable.js';

export async function* unzstd(input: ByteStream): AsyncGenerator<Uint8Array, undefined> {
  return yield* (await import('./zstd/frames.js')).readFrames(input);
}

/** Chunks as the input of a stream, which is done with each by the next read. */
export function asInput(
  open: (cancelled: AbortSignal, limits: SourceLimits) => AsyncGenerator<Uint8Array, void>,
  traits: Traits,
): AsyncIterable<Uint8Array> {
  return lent((limits) => cancellable((cancelled) => open(cancelled, limits)), { ...traits, unzstd });
}
