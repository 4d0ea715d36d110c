import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { TapeBatch } from '../../src/engines/tape/batch.js';
import { validateFile } from '../../src/run/validate-file.js';
import { project } from '../support/command.js';
import { folderWith } from '../support/files.js';

const SCHEMA = JSON.stringify({ type: 'object', properties: { id: { type: 'integer' } }, required: ['id'] });
const SPACES = ['', ' ', '\t ', '\n', '\r\n', '\r', '\n\n  '];

const LAYOUTS = {
  lines: { inside: ['', ' '], between: ['\n', '\r\n', '\r', ' \n', '\n\n\t', '\n\ufeff'], around: ['', ''] },
  array: { inside: SPACES, between: [',', ', ', ',\n', '\r\n,\r\n'], around: ['[', ']'] },
  values: { inside: SPACES, between: SPACES, around: ['', ''] },
};

test.each(Object.keys(LAYOUTS))(
  'runs of valid items are written as each one stood, in the format %s',
  async (format) => {
    const { inside, between, around } = LAYOUTS[format];
    const passValid = vi.spyOn(TapeBatch.prototype, 'passValid');
    const entry = fc.record({
      isValid: fc.integer({ min: 0, max: 9 }).map((digit) => digit > 0),
      note: fc.string({ unit: 'grapheme' }),
      space: fc.constantFrom(...inside),
      gap: fc.constantFrom(...between),
    });
    let written = 0;
    const property = fc.asyncProperty(
      fc.array(entry, { minLength: 1, maxLength: 40, size: 'max' }),
      async (pattern) => {
        // Enough of them to cross batches and chunks.
        const entries = Array.from({ length: 3000 }, (_, id) => {
          const { isValid, note, space, gap } = pattern[id % pattern.length];
          return { isValid, gap, text: `{${space}"id":${isValid ? id : null},"note":${JSON.stringify(note)}${space}}` };
        });
        const data = around.join(entries.map(({ text, gap }, id) => (id > 0 ? gap : '') + text).join(''));
        const path = folderWith({ data, 's.json': SCHEMA });
        await validateFile(path('s.json'), path('data'), { format, valid: path('out') });
        const valid = entries.filter(({ isValid }) => isValid).map(({ text }) => `${text.replace(/[\r\n]/g, '')}\n`);
        expect(readFileSync(path('out'), 'utf8')).toBe(valid.join(''));
        written += valid.length;
      },
    );
    await fc.assert(property, { seed: 23, numRuns: 12 });
    const inRuns = passValid.mock.results.reduce((sum, { value }) => sum + value, 0);
    passValid.mockRestore();
    expect(inRuns).toBeGreaterThan(written / 2);
  },
);

test.each([
  ['out', false, 1],
  ['out', false, 2],
  ['out.gz', false, 1],
  ['out.gz', true, 2],
])('the many blocks of %s keep their order (parsed: %s, threads: %i)', async (name, parsed, threads) => {
  const note = (id) => (id === 500 ? '語'.repeat(100_000) : 'é語'.repeat(id % 400));
  const lines = Array.from({ length: 12_000 }, (_, id) => `{"id":${id % 97 ? id : null},"note":"${note(id)}"}\n`);
  const path = folderWith({ data: lines.join(''), 's.json': SCHEMA });
  await validateFile(path('s.json'), path('data'), {
    valid: path(name),
    parsed,
    threads,
    partSize: '1MB',
    rejects: path('bad.gz'),
  });
  const stored = readFileSync(path(name));
  const expected = Buffer.from(lines.filter((_, id) => id % 97).join(''));
  expect((name === 'out' ? stored : gunzipSync(stored)).equals(expected)).toBe(true);
  const rejected = String(gunzipSync(readFileSync(path('bad.gz'))))
    .trim()
    .split('\n');
  expect(rejected.map((line) => JSON.parse(line).index)).toEqual([...lines.keys()].filter((id) => id % 97 === 0));
});

test('parsed items that are written together end at the invalid item that stops the run', async () => {
  const lines = Array.from({ length: 900 }, (_, id) => `{"id":${id % 300 === 299 ? null : id},"a":"é"}\n`);
  const { run } = project({ data: lines.join(''), 's.json': SCHEMA });
  const { stdout } = await run('validate s.json data --valid - --parsed --max-errors 1');
  expect(stdout).toBe(lines.slice(0, 599).toSpliced(299, 1).join(''));
});
