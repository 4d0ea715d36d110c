// NDJSON in memory as a stream would get it, and the loop that people write for it.
import { KB } from './units.mjs';

const CHUNK = 64 * KB;

export const chunksOf = (bytes) =>
  Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, at) => bytes.subarray(at * CHUNK, (at + 1) * CHUNK));

export function forEachLine(chunks, take) {
  const decoder = new TextDecoder();
  let unfinished = '';
  for (const chunk of chunks) {
    const lines = decoder.decode(chunk, { stream: true }).split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop();
    for (const line of lines) take(line);
  }
}
