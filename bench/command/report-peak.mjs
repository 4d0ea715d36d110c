// Loaded before a measured command, to hand its peak memory, all threads included, to the parent.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { peakRss } from '../harness/peak-memory.mjs';

if (isMainThread) process.on('exit', () => writeSync(3, String(peakRss())));
