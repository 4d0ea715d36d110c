// Node's gzip alone, at its default level, in pieces so large that the trips to the thread pool do not count.
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { MB } from '../harness/units.mjs';

const [path, output] = process.argv.slice(2);
await pipeline(createReadStream(path, { highWaterMark: MB }), createGzip({ chunkSize: MB }), createWriteStream(output));
