import { ItemError, StreamFailure, stream, streamEvents, streamLines, streamValues } from 'jsonweir/mini';
import { outcomesOf, same, untilFailure } from './expect.mjs';
import { ROWS, toLines } from './rows.mjs';

const Row = {
  '~standard': {
    version: 1,
    vendor: 'guest',
    validate: (value) => (typeof value?.id === 'number' ? { value } : { issues: [{ message: 'No id', path: ['id'] }] }),
  },
};

const gzipped = (text) => new Blob([text]).stream().pipeThrough(new CompressionStream('gzip'));

const SCENARIOS = {
  lines: async () => same(await streamLines(Row, new Blob([toLines(ROWS)])).toArray(), ROWS),
  gzip: async () => same(await streamLines(Row, gzipped(toLines(ROWS))).toArray(), ROWS),
  array: async () => same(await stream(new Response(JSON.stringify(ROWS))).toArray(), ROWS),
  values: async () => same(await streamValues(Row, '{"id":1}{"id":2}').toArray(), [{ id: 1 }, { id: 2 }]),
  events: async () => same(await streamEvents(Row, 'data: {"id":1}\n\n').toArray(), [{ id: 1 }]),
  async 'an invalid item'() {
    const { items, error } = await untilFailure(streamLines(Row, '{"id":1}\n{}\n'));
    same([items, error instanceof ItemError, error.line], [[{ id: 1 }], true, 2]);
  },
  async 'a cut array'() {
    const { error } = await untilFailure(stream('[{"id":1},'));
    same([error instanceof StreamFailure, error.code], [true, 'truncated']);
  },
};

self.onmessage = async () => {
  const outcomes = await outcomesOf(SCENARIOS);
  // A violation on purpose: its report tells the server that the ones before it have been sent.
  await fetch('data:,').catch(() => {});
  self.postMessage(outcomes);
};
