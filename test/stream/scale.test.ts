import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { calls, cut, documents, inBothModes, utf8 } from '../support/streams.js';

const CHILD = fileURLToPath(new URL('memory-child.mjs', import.meta.url));
const MB = 2 ** 20;

describe('6. Flat memory, linear time', () =>
  inBothModes((codegen) => {
    test.each([
      ['100 MB of lines', 'lines', { valid: 100_000 }],
      ['a 100 MB array', 'array', { valid: 100_001 }],
      ['250,000 chunks under timeout and signal', 'chunks', { valid: 250_000 }],
      ['a million invalid items against a wide schema', 'errors', { invalid: 1e6, kept: 1000 }],
      ['collected errors whose issues quote large items', 'largeErrors', { invalid: 400, kept: 400 }],
      ['a 100 MB line past maxItemBytes', 'largeLine', { valid: 1, invalid: 1, kept: 1 }],
      ['a 100 MB element past maxItemBytes', 'largeElement', { valid: 1, invalid: 1, kept: 1 }],
      ['100 MB of white space between elements', 'space', { valid: 2 }],
      ['a 500 MB member before the path', 'member', { valid: 1 }],
      ['a gzip bomb and a slow consumer', 'bomb', { valid: 4 }],
      ['strings kept from 64 MB of input', 'strings', { valid: 1000 }],
    ])('memory stays flat for %s', async (_, scenario, expected) => {
      const flags = ['--expose-gc', '--max-old-space-size=64'];
      const { stdout } = await promisify(execFile)(process.execPath, [...flags, CHILD, scenario, String(codegen)]);
      const { counts, megabytes } = JSON.parse(stdout);
      expect(counts).toEqual({ valid: 0, invalid: 0, kept: 0, ...expected });
      expect(megabytes).toBeLessThan(12);
    });

    // Going over the item again for each chunk would touch 50 GB in 4 KB chunks, and 1.6 TB in 128-byte ones.
    describe.each(Object.keys(calls))('%s finishes', (call) => {
      const open = (schema, text, size) =>
        calls[call](schema, cut(utf8(documents[call]([text, '7'])), size), { onError: 'collect' });

      test.each([4096, 128])('a 20 MB string in chunks of %i bytes', async (size) => {
        const items = await open(v.string(), `"${'x'.repeat(20 * MB)}"`, size).toArray();
        expect(items.map(({ length }) => length)).toEqual([20 * MB]);
      });

      test.each([
        ['two million elements', `[${'1,'.repeat(2 * MB)}1]`, []],
        ['a number of four million digits', `0.${'1'.repeat(4 * MB)}`, []],
        ['two million escapes', `"${'\\n'.repeat(2 * MB)}"`, []],
        ['two million levels', '['.repeat(2 * MB) + ']'.repeat(2 * MB), ['item_too_deep']],
      ])('%s in small chunks', async (_, text, codes) => {
        const result = open(v.unknown(), text, 64);
        expect((await result.toArray()).at(-1)).toBe(7);
        expect(result.errors.map(({ error }) => error.issues[0].code)).toEqual(codes);
      });
    });

    test('a padded first line that is cut off is gone over once while the second trickles in', async () => {
      const chunks = [`{"a":1,${' '.repeat(16 * MB)}\n`, ...`"${'x'.repeat(60_000)}"\n`];
      expect(await v.streamLines(chunks, { onError: 'skip', timeout: '30s' }).drain()).toMatchObject({
        valid: 1,
        invalid: 1,
      });
    });
  }));
