import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { BlockWriter } from '../../src/run/outputs/block-writer.js';
import { isTolerated, toleranceOf } from '../../src/run/outputs/tolerance.js';
import { parseLines, project } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { documents, range } from '../support/streams.js';

const rows = (count, invalid) => documents.lines(range(count).map((n) => (n < invalid ? '{}' : `{"id":${n}}`)));
const FILES = { 's.json': '{"required":["id"]}', a: rows(400, 5), b: rows(600, 0), cut: '[{},{"id":1},\n{},{"i' };
const lastLine = (text) => text.trimEnd().split('\n').at(-1);

describe('--tolerate', () => {
  test.each([
    ['5', 0, 'within the limit of 5'],
    ['4', 1, 'over the limit of 4'],
    ['0.5%', 0, 'within the limit of 0.5% (5 of 1,000)'],
    ['0.49% --threads 2 --part-size 1KB', 1, 'over the limit of 0.49% (4 of 1,000)'],
    ['0 --report github', 1, 'over the limit of 0'],
  ])('%s counts over all inputs, and gives %i', async (limit, code, words) => {
    const { run, path } = project({ ...FILES, good: 'older' });
    const { status, stdout, stderr } = await run(`validate s.json a b --valid good --rejects bad --tolerate ${limit}`);
    expect([status, lastLine(stdout)]).toEqual([code, `5 invalid: ${words}`]);
    expect(parseLines(readFileSync(path('bad'), 'utf8'))).toHaveLength(5);
    expect(readFileSync(path('good'), 'utf8')).toBe(code ? 'older' : (FILES.a + FILES.b).replaceAll('{}\n', ''));
    expect(stderr.includes('good was not written, since more items are invalid')).toBe(code === 1);
    expect(readdirSync(path()).filter((name) => name.includes('partial'))).toEqual([]);
  });

  test('a share is exact where a float is not', () => {
    const within = (invalid, items, limit) => isTolerated({ invalid, items }, toleranceOf(limit));
    expect([within(57, 10_000, '0.57%'), within(58, 10_000, '0.57%'), within(29, 100, '29%')]).toEqual([
      true,
      false,
      true,
    ]);
    expect([within(0, 0, '0%'), within(3, 3, '100%'), within(1, 199, '.5%')]).toEqual([true, true, false]);
  });

  test('a failed input is not tolerated', async () => {
    const { status, stdout } = await project(FILES).run('validate s.json cut --tolerate 100%');
    expect([status, lastLine(stdout)]).toEqual([2, expect.stringContaining('1 input failed')]);
  });

  test.each(['0.5', '-1', '101%', '1e3', '%', 'ten', '0,5%'])('%s is refused', async (limit) => {
    const { status, stderr } = await project({}).run(`check missing --tolerate ${limit}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/as\s+in\s+--tolerate\s+0\.5%/)]);
  });
});

describe('NAME.partial', () => {
  test.each([
    ['cut', 'bad', 2],
    ['a --max-errors 3 --threads 2 --part-size 1KB', 'bad.gz', 4],
  ])('holds the rejects of %s, until a whole run', async (inputs, name, count) => {
    const { run, path } = project({ ...FILES, [name]: 'older' });
    const { status, stderr } = await run(`validate s.json ${inputs} --rejects ${name} --quiet`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`The rejects so far are in ${name}.partial`)]);
    const bytes = readFileSync(path(`${name}.partial`));
    expect(parseLines(String(name === 'bad' ? bytes : gunzipSync(bytes)))).toHaveLength(count);
    expect(readFileSync(path(name), 'utf8')).toBe('older');
    await run(`validate s.json b --rejects ${name}`);
    expect(readdirSync(path()).filter((each) => each.includes('partial'))).toEqual([]);
  });

  test('is not made without rejects, and never replaces or removes an input', async () => {
    const { run, path } = project({ ...FILES, 'in.partial': '{}\n' });
    expect((await run('validate s.json b missing --rejects bad.gz')).stderr).not.toContain('partial');
    expect(existsSync(path('bad.gz.partial'))).toBe(false);
    for (const inputs of ['in.partial cut', 'in.partial']) await run(`validate s.json ${inputs} --rejects in`);
    expect(readFileSync(path('in.partial'), 'utf8')).toBe('{}\n');
  });

  test.each([[['SIGTERM']], [['SIGINT', 'SIGHUP']]])('is left after %j', async (signals) => {
    const { start, path } = project(FILES);
    const { child, output, ended } = start('validate s.json --rejects bad.gz');
    child.stdin.write(FILES.a);
    await vi.waitFor(() => expect(output.stdout).toContain('<stdin>:5'), 10_000);
    for (const signal of signals) child.kill(signal);
    expect(await ended).toMatchObject({ status: 2, stderr: expect.stringContaining('bad.gz.partial') });
    expect(parseLines(String(gunzipSync(readFileSync(path('bad.gz.partial')))))).toHaveLength(5);
  });

  test("is named in validateFile's error", async () => {
    const path = folderWith(FILES);
    const failed = validateFile(path('s.json'), path('cut'), { rejects: path('bad') });
    await expect(failed).rejects.toThrow(`The rejects until then are in ${path('bad.partial')}`);
  });

  test.each([undefined, gzipSync])('has all that was handed over, with blocks under way: %o', async (pack) => {
    const name = folderWith()('out');
    const file = await open(name, 'wx');
    const writer = new BlockWriter(file, pack);
    const [first, second] = [5, 15].map((size) => Buffer.alloc(size * 1_000_000, `a line of ${size}\n`));
    await writer.write(first);
    const writing = writer.write(second);
    writer.finishNow();
    await writing;
    await file.close();
    const bytes = readFileSync(name);
    expect((pack ? gunzipSync(bytes) : bytes).equals(Buffer.concat([first, second]))).toBe(true);
  });
});
