import * as b from 'valibot';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { TapeBatch } from '../../src/engines/tape/batch.js';
import { v } from '../../src/index.js';
import * as mini from '../../src/mini.js';
import { cut, documents, observe, range, spy, utf8 } from '../support/streams.js';

const chained = (s) => (note) => s.object({ name: s.string().refine(note), id: s.number() });
const SCHEMAS = {
  v: chained(v),
  'Zod 3': chained(z3),
  'Zod 4': chained(z),
  Valibot: (note) => b.object({ name: b.pipe(b.string(), b.check(note)), id: b.number() }),
};

// Good, then nine in ten bad, then good again for longer than the tape's rest.
const TEXTS = range(4000).map((at) =>
  JSON.stringify({ name: `n${at}`, id: at >= 300 && at < 900 && at % 10 ? 'x' : at }),
);

async function read(entry, call, makeSchema) {
  const calls = [];
  const Item = makeSchema((name) => calls.push(name) % 97 !== 0);
  const input = spy(cut(utf8(documents[call](TEXTS)), 4096));
  const options = { onError: 'collect' };
  const result =
    call === 'lines' ? entry.streamLines(Item, input, options) : entry.stream(v.array(Item), input, options);
  return { seen: { ...(await observe(result)), calls }, compiled: result.stats.compiled };
}

test.each(Object.keys(SCHEMAS).flatMap((name) => ['lines', 'stream'].map((call) => [name, call])))(
  'a stream that leaves the tape and returns to it gives and calls what the plain engine does: %s, %s',
  async (name, call) => {
    const noteParsed = TapeBatch.prototype.noteParsed;
    let rested = 0;
    const listener = vi.spyOn(TapeBatch.prototype, 'noteParsed').mockImplementation(function () {
      rested += Number(this.isResting);
      noteParsed.call(this);
    });
    const [changing, plain] = [await read(v, call, SCHEMAS[name]), await read(mini, call, SCHEMAS[name])];
    listener.mockRestore();
    expect(changing.seen).toEqual(plain.seen);
    expect(changing.seen.calls).toEqual(range(4000).map((at) => `n${at}`));
    expect(rested).toBeGreaterThan(500);
    expect(changing.compiled).toBeGreaterThan(2000);
    expect(plain.compiled).toBe(0);
  },
);
