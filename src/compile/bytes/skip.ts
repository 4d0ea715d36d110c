// Passing over values with WebAssembly SIMD, and with the JavaScript routine wherever that is absent or in doubt.
import { once } from '../../schema/values.js';
import type { Cursor } from './cursor.js';
import { SKIP_BINARY } from './skip-binary.js';

type Skip = (at: number, levels: number, wanted: number) => number;

/** As `wanted`: pass over one value and no members after it. */
export const EVERY_KEY = -1;

// The routine reads sixteen bytes at a time.
const ZEROS = 32;
const FIRST_COPY = 8 * 1024;

/** The module's memory holds a copy of part of one window, which all streams share in turn. */
const mirror = {
  skip: undefined as Skip | undefined,
  bytes: new Uint8Array(),
  owner: -1,
  version: -1,
  start: 0,
  cut: -1,
  usableEnd: 0,
};

/** Called only where code generation is allowed, because a policy that forbids one forbids the other. */
export const loadSimd = once((): void => {
  try {
    const binary = Uint8Array.from(atob(SKIP_BINARY), (character) => character.charCodeAt(0));
    const { skip, memory } = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
    mirror.bytes = new Uint8Array((memory as WebAssembly.Memory).buffer);
    mirror.skip = skip as Skip;
  } catch {
    // No WebAssembly, no SIMD, or no room for a memory.
  }
});

/** One of 32 bits, from a plain key's length and first byte. The routine computes the same. */
export function keyBit(key: string): number {
  return 1 << (key.length + 1 + 3 * `${key}"`.charCodeAt(0));
}

function refill({ bytes, dataEnd, version, id }: Cursor, at: number): void {
  // Streams that take turns item by item would otherwise copy a whole window for each.
  const most = mirror.owner === id ? mirror.bytes.length - ZEROS : FIRST_COPY;
  const length = Math.min(dataEnd - at, most);
  mirror.bytes.set(bytes.subarray(at, at + length));
  mirror.bytes.fill(0, length, length + ZEROS);
  mirror.owner = id;
  mirror.version = version;
  mirror.start = at;
  mirror.cut = at + length === dataEnd ? -1 : length;
  // Near the end of a partial copy, values would mostly be cut off.
  mirror.usableEnd = mirror.cut < 0 ? dataEnd + 1 : at + (length >> 1);
}

/** The end of the value at `at`, or of the last member after it whose key is not `wanted`. Negative if in doubt. */
export function skipWithSimd(cursor: Cursor, at: number, depth: number, wanted: number): number {
  const { skip } = mirror;
  if (skip === undefined) return -1;
  if (mirror.version !== cursor.version || at < mirror.start || at >= mirror.usableEnd) refill(cursor, at);
  const end = skip(at - mirror.start, cursor.maxDepth - depth, wanted);
  // A number that reaches the end of a partial copy may go on beyond it.
  return end < 0 || end === mirror.cut ? -1 : end + mirror.start;
}
