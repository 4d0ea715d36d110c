import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { typeErrors, VERSIONS } from '../support/compilers.js';

const MISTAKES = 'test/types/mistakes.ts';

function expectedErrors() {
  let words = '';
  return readFileSync(MISTAKES, 'utf8')
    .split('\n')
    .flatMap((text, index) => {
      words = /^\/\/ says: (.*)/.exec(text)?.[1] ?? words;
      return text.startsWith('v.') ? { file: MISTAKES, line: index + 1, message: expect.stringContaining(words) } : [];
    });
}

test.each(VERSIONS)(
  'TypeScript %s infers the expected types, and words each mistake plainly',
  { timeout: 180_000 },
  async (version) => {
    const errors = await typeErrors(version, 'test/types');
    expect(errors).toEqual(expectedErrors());
    // Neither a list of overloads, nor the inside of a schema's type.
    expect(
      errors.filter(({ message }) => message.split('\n').length > 4 || /Overload \d|~standard/.test(message)),
    ).toEqual([]);
  },
);

// Both packages have a `tsc`. `npm ci` links the right one, and adding the other to an older install does not.
test('the build uses TypeScript 7', () => {
  expect(execSync('npx tsc --version', { encoding: 'utf8' })).toMatch(/^Version 7\./);
});
