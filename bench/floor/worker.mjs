import { createSide, readRepeatedly } from './sides.mjs';

/** A Worker that holds one side, and makes a pass for each request. */
export function createWorker(setup, v, data) {
  const side = createSide(setup, v);
  const bytes = new Uint8Array(data);
  return { fetch: async () => Response.json(await readRepeatedly(side, bytes, setup.calls)) };
}
