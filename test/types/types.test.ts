import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('the inferred types in this folder are the expected ones', () => {
  const { status, stdout } = spawnSync('npx tsc --project test/types', { encoding: 'utf8', shell: true });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
