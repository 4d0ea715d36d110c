import { rmSync, writeFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { SmallInputs } from '../../src/run/parts/small-inputs.js';
import { prepare, run } from '../../src/run/run.js';
import { folderWith } from '../support/files.js';

const SCHEMA = '{"properties":{"id":{"type":"integer"},"tags":{"uniqueItems":true}},"required":["id"]}';
const PLAIN = [
  '{"id":1}',
  '{"id":1}\n',
  '{"id":1} \r\n\r\n',
  '{"id":1}\r',
  '{"id":1,"name":"é😀"}\n{"id":2,"tags":[1,2]}\n\n[3]\n4',
  '{\n  "id": 1\n}\n',
  '{\r\n  "id": 1\r\n}{"id":2} 7',
  '{"id":1,"rows":[{"a":1},{"a":2},{"a":3}]}',
  '{\n"id":1,"rows":[{"a":1},{"a":2},{"a":3}]}',
];
const DOUBTFUL = [
  '',
  '{',
  '{\n',
  '{"id":',
  '{"id":"1"}',
  '{"id":1}\n{"id":2,"tags":[1,1]}',
  '{"id":1}{"id":2}',
  '{"id":1},{"id":2}',
  '{"id":1,\n"a":2}',
  '{\n"id":1},\n{"id":2}',
  '{\n"id":1}\x1e{"id":2}\n',
  '{\n"id":1} tru',
  `{"id":1,"a":${'['.repeat(600)}${']'.repeat(600)}}`,
  '\ufeff{"id":1}',
  ' {"id":1}',
  '[{"id":1}]',
  Buffer.from('{"id":1,"a":"\xff"}', 'latin1'),
  Buffer.from('{"id":1}', 'utf16le'),
];

// Each doubtful file is followed by every plain one, which would show what it has left in the framer.
const FILES = Object.fromEntries(
  DOUBTFUL.flatMap((doubtful) => [doubtful, ...PLAIN]).map((text, index) => [
    `data/${1000 + index}.${['json', 'ndjson', 'log'][index % 3]}`,
    Buffer.from(text),
  ]),
);

afterEach(() => vi.restoreAllMocks());

async function prepared(path, input, more = {}, schema: string | false = 'schema.json') {
  const options = { inputs: [path(input)], format: undefined, limits: {}, ...more };
  const name = schema ? { specifier: path(schema), formats: true, refs: [] } : undefined;
  const found = await prepare(name, options);
  return () => run(found, options);
}

describe.each(['data', 'data.zip'])('small inputs in %s', (input) => {
  test.each([
    ['schema.json', undefined],
    ['schema.json', 'lines'],
    [false, undefined],
  ])('come to what streams make of them, with the schema %s and the format %s', async (schema, format) => {
    const path = folderWith({ ...FILES, 'schema.json': SCHEMA, 'data.zip': zipSync(FILES) });
    const outcome = async () => {
      const heard = [];
      const hear = (...what) => void heard.push(what);
      const listener = { mindsLists: true, rejected: hear, suspected: hear, foundList: hear, advised: hear };
      // Standard output is written to even though some inputs fail.
      const written = [];
      vi.spyOn(process.stdout, 'write').mockImplementation(
        (data, done) => written.push(String(Buffer.from(data))) && !done(),
      );
      const report = await (await prepared(path, input, { format, listener, valid: '-' }, schema))();
      return { report, heard, valid: written.join('') };
    };
    const read = vi.spyOn(SmallInputs.prototype, 'read');
    const quick = await outcome();
    const taken = read.mock.results.filter(({ value }) => value).length;
    expect(taken).toBeGreaterThanOrEqual(DOUBTFUL.length * (format ? 6 : PLAIN.length));
    expect(quick.valid).toContain('{"id":1}\n');
    read.mockReturnValue(undefined);
    expect(quick).toEqual(await outcome());
  });
});

const RECORDS = Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`data/${name}.json`, Buffer.from('{"id":1}')]));
const verdicts = ({ files }) => files.map(({ valid, failure }) => failure?.code ?? valid);

test('a file that has gone fails alone, and one that has grown is read to its end', async () => {
  const path = folderWith({ ...RECORDS, 'schema.json': SCHEMA });
  const start = await prepared(path, 'data');
  rmSync(path('data/b.json'));
  writeFileSync(path('data/c.json'), '{"id":1}\n{"id":2}');
  expect(verdicts(await start())).toEqual([1, 'ENOENT', 2, 1]);
});

test('a member with a wrong checksum fails alone', async () => {
  const zip = Buffer.from(zipSync(RECORDS, { level: 0 }));
  zip.write('2', zip.lastIndexOf('{"id":1}') + 6);
  const path = folderWith({ 'data.zip': zip, 'schema.json': SCHEMA });
  expect(verdicts(await (await prepared(path, 'data.zip'))())).toEqual([1, 1, 1, 'encoding']);
});

test('the members of an archive that is written over meanwhile fail', async () => {
  const path = folderWith({ 'data.zip': zipSync(RECORDS), 'schema.json': SCHEMA });
  const finished = () => writeFileSync(path('data.zip'), 'more', { flag: 'a' });
  const start = await prepared(path, 'data.zip', { listener: { finished } });
  expect(verdicts(await start())).toEqual([1, 'truncated', 'truncated', 'truncated']);
});

test('an abort is heard among small files, none of which has to wait', async () => {
  const path = folderWith({ ...RECORDS, 'schema.json': SCHEMA });
  const controller = new AbortController();
  let count = 0;
  const finished = () => void (count++ || setImmediate(() => controller.abort(new Error('Stopped'))));
  const inputs = Array(4000).fill(path('data/a.json'));
  const start = await prepared(path, 'data', { inputs, signal: controller.signal, listener: { finished } });
  await expect(start()).rejects.toThrow('Stopped');
  expect(count).toBeLessThan(inputs.length);
});
