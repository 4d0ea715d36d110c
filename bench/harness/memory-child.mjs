import { loadReader } from './load-reader.mjs';
import { peakRss } from './peak-memory.mjs';

const read = await loadReader(JSON.parse(process.argv[2]));

let items = 0;
await read({ chunks: () => process.stdin }, () => items++);
console.log(JSON.stringify({ items, peakRss: peakRss() }));
