import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { documentPieces } from '../data/document.mjs';
import { setupArgument } from './setup-argument.mjs';
import { MB } from './units.mjs';

const CHILD = fileURLToPath(new URL('./memory-child.mjs', import.meta.url));

export const HEAP_FLAG = '--max-old-space-size=32';

/** Pipes generated items to a reader in another process, so that the generator's memory is not counted. */
export async function measureMemory({ contender, workload, format, size, node }) {
  const child = spawn(node, [HEAP_FLAG, CHILD, setupArgument({ contender, workload, format })], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });

  let itemsSent;
  function* pieces() {
    itemsSent = yield* documentPieces(workload, { format, size });
  }

  const [[code, signal], output, pipeError] = await Promise.all([
    once(child, 'close'),
    text(child.stdout),
    // A reader that dies breaks the pipe, and its exit status is the better report.
    pipeline(pieces, child.stdin).catch((error) => error),
  ]);
  if (code !== 0) return { failure: signal ?? `exit code ${code}` };
  if (pipeError) return { failure: pipeError.message };

  const { items, peakRss } = JSON.parse(output);
  if (items !== itemsSent) return { failure: `${items} items instead of ${itemsSent}` };
  return { items, peakRssMb: peakRss / MB };
}
