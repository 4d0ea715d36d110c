// Prints how many WebAssembly memories were made, and how many are left once a stream of large items is over.
import { setTimeout } from 'node:timers/promises';
import { v } from '../../dist/index.js';

const memories = [];
WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
  construct(Memory, parameters) {
    const memory = new Memory(...parameters);
    memories.push(new WeakRef(memory));
    return memory;
  },
});

const result = v.streamLines(v.string(), `"${'x'.repeat(3e6)}"\n`.repeat(3));
await result.drain();
await setTimeout(10);
globalThis.gc();
const left = memories.filter((memory) => memory.deref()).length;
console.log(JSON.stringify({ compiled: result.stats.compiled, made: memories.length, left }));
