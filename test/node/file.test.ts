import { execFileSync } from 'node:child_process';
import { appendFileSync, createWriteStream, readdirSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { openFile } from '../../src/run/index.js';
import { folderWith } from '../support/files.js';
import { consume, range } from '../support/streams.js';

const NUMBERS = range(200_000);
const TEXT = NUMBERS.join('\n');

test('a file of several chunks streams whole, by path or URL', async () => {
  const path = folderWith({ 'a b#é.ndjson': TEXT })('a b#é.ndjson');
  for (const name of [path, pathToFileURL(path)])
    expect(await v.streamLines(openFile(name)).toArray()).toEqual(NUMBERS);
});

test('chunks that a program reads itself are its own to keep', async () => {
  const { items } = await consume(openFile(folderWith({ data: TEXT })('data')));
  expect(Buffer.concat(items).toString()).toBe(TEXT);
});

test('the file is closed however the stream ends', async () => {
  const path = folderWith({ data: `${TEXT}\nx` })('data');
  const openFiles = () => readdirSync('/dev/fd').length;
  const before = openFiles();
  for (const options of [{ maxItems: 1 }, { onError: 'skip' }, {}])
    await consume(v.streamLines(openFile(path), options));
  await vi.waitFor(() => expect(openFiles()).toBe(before));
});

test('a missing file or a folder fails at the first read, by name', async () => {
  const path = folderWith();
  await expect(v.streamLines(openFile(path('gone'))).drain()).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(v.streamLines(openFile(path())).drain()).rejects.toThrow(`${path()} is a directory`);
  expect(() => openFile(3)).toThrow(TypeError);
});

test('a named pipe is waited for, and a silent one times out', async () => {
  const pipe = folderWith()('pipe');
  execFileSync('mkfifo', [pipe]);
  const reading = consume(v.streamLines(openFile(pipe), { idleTimeout: 600 }));
  const writer = await new Promise((resolve) => setTimeout(() => resolve(createWriteStream(pipe)), 100));
  writer.write('1\n2\n');
  expect(await reading).toMatchObject({ items: [1, 2], thrown: { code: 'idle_timeout' } });
  writer.destroy();
});

test.each([
  ['is cut at a line end', (path) => truncateSync(path, TEXT.indexOf('\n150000') + 1), 'truncated'],
  ['is emptied and filled again', (path) => writeFileSync(path, '7\n'.repeat(TEXT.length)), 'truncated'],
  ['grows', (path) => appendFileSync(path, '\n1'), undefined],
  ['is renamed', (path) => renameSync(path, `${path}.1`), undefined],
])('a file that %s while it is read', async (_name, change, code) => {
  const path = folderWith({ data: TEXT })('data');
  const items = v.streamLines(openFile(path), { onError: 'skip' });
  const thrown = await items
    .forEach((item) => items.stats.items === 1 && item === 0 && change(path))
    .catch((error) => error);
  expect(thrown.code).toBe(code);
  if (!code) expect(items.stats.valid).toBeGreaterThanOrEqual(NUMBERS.length);
});
