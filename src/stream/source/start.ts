import { concatenate } from './text.js';

export const START_BYTES = 2048;
/** More than is kept, so that no secret is cut in two and so escapes. */
export const MASKED_START_BYTES = 4 * START_BYTES;
const LONGEST_WAIT = 1000;

export interface SourceLimits {
  readonly maxBytes: number;
  readonly timeout: number;
  readonly idleTimeout: number;
}

export const NO_LIMITS: SourceLimits = {
  maxBytes: Number.POSITIVE_INFINITY,
  timeout: Number.POSITIVE_INFINITY,
  idleTimeout: Number.POSITIVE_INFINITY,
};

/** The start of an input that has failed, as far as it comes without a fault and before a time limit would hide the failure. */
export async function startOf(
  read: () => Promise<Uint8Array | undefined>,
  { timeout, idleTimeout }: SourceLimits,
  masked?: (text: string) => string,
): Promise<string> {
  const most = masked ? MASKED_START_BYTES : START_BYTES;
  let bytes: Uint8Array = new Uint8Array();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), Math.min(LONGEST_WAIT, timeout / 2, idleTimeout / 2));
  });
  while (bytes.length < most) {
    const piece = await Promise.race([read().catch(() => undefined), late]);
    if (!piece) break;
    bytes = concatenate([bytes, piece.subarray(0, most - bytes.length)]);
  }
  clearTimeout(timer);
  // As a stream, so that half a character at the end is dropped.
  const textOf = (all: Uint8Array): string => new TextDecoder().decode(all, { stream: true });
  return textOf(masked ? new TextEncoder().encode(masked(textOf(bytes))).subarray(0, START_BYTES) : bytes);
}
