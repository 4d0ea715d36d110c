import { expect, test } from 'vitest';
import { project } from '../support/command.js';

const WHOLE = '{"id":1}\n{"id":2}\n';

test.each([
  ['a.ndjson', `{"id":\n{"id":\n${WHOLE}`, { format: 'lines', valid: 2, invalid: 2 }],
  ['a.jsonl', `${'{"a":[{"b":1},\r\n'.repeat(9)}${WHOLE}`, { format: 'lines', valid: 2, invalid: 9 }],
  ['a.log', `{"id":\n{"a":[\n{"id":\n${WHOLE}`, { format: 'lines', valid: 2, invalid: 3 }],
  ['a.ndjson', '{"a":[\n{"id":1},\n{"id":2},\n{"id":3}\n]}\n', { format: 'values', valid: 1, invalid: 0 }],
  ['a.log', `{"a":[\n${'{"id":1},\n'.repeat(40)}{"id":3}]}\n`, { format: 'values', valid: 1, invalid: 0 }],
])('lines that are cut off are told from a document: %s %j', async (name, text, expected) => {
  const { run } = project({ 'any.json': 'true', [name]: text });
  const [file] = JSON.parse((await run(`validate any.json ${name} --report json`)).stdout).files;
  expect(file).toMatchObject(expected);
});
