// Either a run fails and publishes nothing, or its two outputs hold every item exactly once.
import fs from 'node:fs';
import { open } from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { runs } from '../support/cases.js';
import { parseLines, project } from '../support/command.js';
import { SCHEMA } from '../support/messy-log.js';
import { range } from '../support/streams.js';

const CRASHING = `import { v } from 'jsonweir'; import { isMainThread } from 'node:worker_threads';
export default v.object({ id: v.number(), crash: v.boolean().optional() }).refine(({ crash }) => {
  if (crash && isMainThread) throw new Error('crash');
  return crash ? process.exit(0) : true;
});`;

function restore() {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
}
afterEach(restore);

const ioError = (code) => Object.assign(new Error(code), { code });
const linesOf = (count, from = 0) =>
  range(count).map((n) => `{"id":${n % 9 ? from + n : `"${from + n}"`},"pad":"${'x'.repeat(n % 400)}"}`);

function failAt(target, method, nth) {
  const real = target[method];
  vi.spyOn(target, method).mockImplementation(function (...args) {
    if (nth-- === 0) throw ioError('EIO');
    return real.apply(this, args);
  });
  syncBuiltinESMExports();
}

/** Those that change the file are called while the run is under way. `at` is between 0 and 1. */
const CHANGES = {
  cut: (log, at) => fs.truncateSync(log, Math.floor(at * fs.statSync(log).size)),
  'cut at a line end': (log) => fs.truncateSync(log, fs.readFileSync(log).lastIndexOf('\n', -2) + 1),
  rename: (log) => {
    fs.renameSync(log, `${log}.1`);
    fs.writeFileSync(log, linesOf(50, 1e6).join('\n'));
  },
  'copy and truncate': (log) => fs.writeFileSync(log, linesOf(9000, 1e6).join('\n')),
  removal: (log) => fs.rmSync(log),
};
const FAULTS = ['none', 'read', 'blocking read', 'write', 'rename of an output', 'crash', ...Object.keys(CHANGES)];

test('a run with a fault fails and publishes nothing, or loses and repeats nothing', { timeout: 240_000 }, async () => {
  const { path } = project({ 's.json': SCHEMA, 's.mjs': CRASHING });
  const handle = await open(path('s.json'));
  await handle.close();
  const outcomes = new Set();
  const situations = fc.record({
    count: fc.integer({ min: 1, max: 6000 }),
    isGzip: fc.constantFrom(false, false, false, true),
    threads: fc.integer({ min: 1, max: 3 }),
    partSize: fc.integer({ min: 5000, max: 300_000 }),
    at: fc.nat(99).map((percent) => percent / 100),
  });
  for (const fault of FAULTS) {
    const property = fc.asyncProperty(situations, async ({ count, isGzip, threads, partSize, at }) => {
      const lines = linesOf(count);
      const place = Math.floor(at * count);
      if (fault === 'crash') lines[place] = '{"id":-1,"crash":true}';
      const text = `${lines.join('\n')}\n`;
      fs.writeFileSync(path('log'), isGzip ? gzipSync(text) : text);
      for (const name of ['valid', 'rejects']) fs.writeFileSync(path(name), 'older');
      if (fault === 'read') failAt(fs, 'read', Math.floor(3 * at));
      if (fault === 'blocking read') failAt(fs, 'readSync', Math.floor(30 * at));
      if (fault === 'write') failAt(Object.getPrototypeOf(handle), 'write', Math.floor(3 * at));
      if (fault === 'rename of an output') failAt(fs, 'renameSync', Math.floor(2 * at));
      let change = CHANGES[fault];
      const onInvalid = ({ index }) => {
        if (index < place / 2) return;
        change?.(path('log'), at);
        change = undefined;
      };
      const options = { threads, partSize, valid: path('valid'), rejects: path('rejects'), onInvalid };
      const passed = await validateFile(path(fault === 'crash' ? 's.mjs' : 's.json'), path('log'), options).then(
        () => true,
        () => false,
      );
      restore();
      outcomes.add(`${fault} ${passed ? 'passed' : 'failed'}`);
      const [valid, rejects] = ['valid', 'rejects'].map((name) => fs.readFileSync(path(name), 'utf8'));
      expect(fs.readdirSync(path()).filter((name) => name.startsWith('.'))).toEqual([]);
      if (!passed) {
        expect([valid, rejects]).toEqual(['older', 'older']);
        return;
      }
      const stored = [...valid.split('\n').slice(0, -1), ...parseLines(rejects).map((record) => record.text)];
      expect(stored.sort().join('\n') === lines.sort().join('\n')).toBe(true);
    });
    await fc.assert(property, runs(10));
  }
  const harmless = ['none', 'rename', 'removal'];
  for (const fault of FAULTS) expect(outcomes.has(`${fault} failed`), fault).toBe(!harmless.includes(fault));
  expect(outcomes).not.toContain('crash passed');
});

test.each(['write', 'datasync'])('a %s that fails once while validation goes on fails the run', async (method) => {
  const { path } = project({ 's.json': '{}', log: `"${'x'.repeat(999)}"\n`.repeat(20_000), valid: 'older' });
  const handle = await open(path('s.json'));
  await handle.close();
  vi.spyOn(Object.getPrototypeOf(handle), method).mockRejectedValueOnce(ioError('EIO'));
  await expect(validateFile(path('s.json'), path('log'), { valid: path('valid') })).rejects.toThrow('Cannot write');
  expect(fs.readFileSync(path('valid'), 'utf8')).toBe('older');
});
