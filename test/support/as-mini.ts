// Set-up for the second run of the streams' tests, in which `v` has the four calls of `jsonweir/mini`.
import { vi } from 'vitest';

vi.mock('../../src/index.js', async (original) => {
  const main = await original();
  const mini = await import('../../src/mini.js');
  const v = { ...main.v, ...mini };
  return { ...main, ...mini, v, default: v };
});
