import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';

export function createReader({ validate }) {
  return async (input, deliver) => {
    const lines = createInterface({ input: Readable.from(input.chunks()), crlfDelay: Number.POSITIVE_INFINITY });
    // Events spare the promise that async iteration makes for each line.
    lines.on('line', (line) => {
      if (line) validate(JSON.parse(line), deliver);
    });
    await once(lines, 'close');
  };
}
