import { expect, test } from 'vitest';
import { runLocally } from '../../src/run/run-locally.js';
import { project } from '../support/command.js';
import { folderWith } from '../support/files.js';

/** The report on one file, and all that the run's listener was told about it. */
async function heard(name, content, options = {}) {
  const path = folderWith({
    [name]: content,
    's.json': '{"type":"object","properties":{"id":{"type":"integer"}},"required":["id"]}',
  });
  const told = [];
  const listener = {
    advised: ({ text }) => told.push(/CSV|one array|pretty-printed/.exec(text)[0]),
    suspected: (_file, keys) => told.push(`--path ${keys}`),
    foundList: () => told.push('list'),
  };
  const schema = { specifier: path('s.json'), formats: true, refs: [] };
  const { files } = await runLocally(schema, { inputs: [path(name)], limits: {}, listener, ...options }, {});
  return { ...files[0], told };
}

test.each([
  ['a.jsonl', '{\n "id": 1\n}\n{\n "id": 2\n}\n', ['pretty-printed']],
  ['a.ndjson', '[\n{"id":1}\n]\n', ['one array']],
  ['a.jsonl', '[{"id":1},{"id":2}]\n', ['one array', 'list']],
  ['a.jsonl', '[{"id":1}]\n[{"id":2}]\n', []],
  ['a.json', '[\n{"id":1}\n]\n', []],
  ['a.jsonl', '{"id":"1","name":"Ada"}\n', []],
  ['a.jsonl', '{"id":"1","name":"Ada Lovelace","tags":[{"a":1},{"b":2}]}\n', []],
  ['a.jsonl', '{"count":2,"rows":[{"id":1},{"id":2},{"id":3}]}\n', ['--path rows', 'list']],
  ['a', 'id,zip\n1,01234\n2,99999\n', ['CSV']],
  ['a', '\ufeffSales\r\n\r\n"id";"name; full";"sum"\r\n1;"{a}";1,5\r\n2;"b";2\r\n', ['CSV']],
  ['a', '007\t1\t2\n008\t3\t4\n', ['CSV']],
  ['a.csv', 'id\n1\n2\n', ['CSV']],
  ['a.csv', '{"id":1}\n', []],
  ['a.log', '2026-01-01 10:00:00,123 up\n2026-01-01 10:00:01,456 down\n', []],
  ['a.log', 'info {"id":1,"a":2,"b":3}\ninfo {"id":2,"a":2,"b":3}\n', []],
  ['a.log', 'a,b,c\nd,e,f\n{"id":1}\n{"id":2}\n{"id":3}\n', []],
])('%s with %j gets the advice %j', async (name, content, told) => {
  expect((await heard(name, content)).told).toEqual(told);
});

test.each([{ format: 'array' }, { strict: true }])('with %j a layout needs no advice', async (options) => {
  expect((await heard('a.jsonl', '[\n{"id":1}\n]\n', options)).told).toEqual([]);
});

test.each([
  ['{"id":1,"a":"#"}\ntext\n{"id":2}\n', 'lines'],
  ['{"id":1,"a":"#"}\r\n\r\n7\r\n', 'lines'],
  ['{"id":1,"a":"#\n{"id":2}\n', 'lines'],
  ['["#"]\n[2]\n', 'lines'],
  ['{"id":1,"a":"#"}{"id":2}\n{"id":3}\n', 'values'],
  ['{"a":"#",\n"id":1}\n', 'values'],
  ['[{"id":1,"a":"#"},\n{"id":2}]\n', 'array'],
])('a first line of 3 MB decides as a short one does: %j', async (text, format) => {
  const outline = ({ format, valid, invalid, failure }) => ({ format, valid, invalid, failure });
  const [short, long] = await Promise.all(
    [1, 3e6].map((length) => heard('a.json', text.replace('#', 'x'.repeat(length)))),
  );
  expect([short.format, outline(long)]).toEqual([format, outline(short)]);
  expect(outline(await heard('a.sarif', text.replace('#', 'x'.repeat(3e6))))).toEqual(outline(short));
});

test('the command gives advice once, and names check for data in the place of a schema', async () => {
  const files = {
    'data.json': '[{"id":1}]',
    'like.json': '{"type":"object"}',
    'a.csv': 'a,b\n1,2\n',
    'b.csv': 'a,b\n1,2\n',
  };
  const { run } = project(files);
  const [data, like, csv, line] = await Promise.all([
    run('validate data.json'),
    run('validate like.json'),
    run('check a.csv b.csv'),
    run('validate like.json', '"text"\n'),
  ]);
  expect(data).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/schema comes first.*jsonweir check data.json/),
  });
  expect(like.stderr).toContain('jsonweir check like.json');
  expect(csv.stderr.match(/looks like CSV/g)).toHaveLength(1);
  expect([line.status, line.stdout + line.stderr]).toEqual([1, expect.not.stringMatching(/--path|check/)]);
});
