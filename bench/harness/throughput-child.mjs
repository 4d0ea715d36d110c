import { contenderNamed } from '../contenders/index.mjs';
import { workloadNamed } from '../workloads/index.mjs';
import { fileInput } from './file-input.mjs';
import { loadReader } from './load-reader.mjs';
import { peakRss } from './peak-memory.mjs';

const setup = JSON.parse(process.argv[2]);
const { onlyCounts } = contenderNamed(setup.contender);
const read = await loadReader(setup);

// Storing each item keeps the optimizer from leaving it unbuilt.
const sink = { items: 0, last: undefined };
function deliver(item) {
  sink.items++;
  sink.last = item;
}

const commands = {
  async time({ dataset, minMilliseconds }) {
    const input = fileInput(dataset.path, setup.chunkBytes);
    let passes = 0;
    let milliseconds = 0;
    let stats;
    sink.items = 0;
    const start = performance.now();
    do {
      stats = await read(input, deliver);
      if (onlyCounts) sink.items += stats.valid;
      passes++;
      milliseconds = performance.now() - start;
    } while (milliseconds < minMilliseconds);
    return {
      bytesPerSecond: (passes * dataset.bytes * 1000) / milliseconds,
      itemsPerPass: sink.items / passes,
      compiledShare: stats && stats.compiled / stats.items,
      peakRss: peakRss(),
    };
  },

  async digest({ dataset }) {
    // Loaded late, so that Zod adds nothing to the peak memory of a contender that does not use it.
    const { createDigest } = await import('../data/digest.mjs');
    const digest = createDigest(workloadNamed(setup.workload));
    const stats = await read(fileInput(dataset.path, setup.chunkBytes), digest.add);
    return onlyCounts ? { items: stats.valid } : digest.finish();
  },
};

process.on('message', async (request) => process.send(await commands[request.command](request)));
process.send('ready');
