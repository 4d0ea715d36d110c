import { none } from 'stream-chain/defs.js';
import { fun } from 'stream-chain/fun.js';
import { parser as jsonlParser } from 'stream-chain/jsonl/parser.js';
import { whenReady } from 'stream-chain/utils/fixUtf8Stream.js';
import { parser } from 'stream-json/core/parser.js';
import { streamArray } from 'stream-json/core/streamers/stream-array.js';

// Its faster UTF-8 decoder loads in the background.
await whenReady();

const STAGES = {
  // The assembler needs only whole values, so tokens for their parts are turned off.
  array: () => [parser({ streamValues: false }), streamArray()],
  // stream-json's README names stream-chain's JSONL parser as its fast path for lines.
  lines: () => [jsonlParser()],
};

export function createReader({ format, validate }) {
  return async (input, deliver) => {
    // `fun` runs the stages synchronously, without a Node stream between them.
    const write = fun(...STAGES[format](), ({ value }) => {
      validate(value, deliver);
      return none;
    });
    for await (const chunk of input.chunks()) await write(chunk);
    await write(none);
  };
}
