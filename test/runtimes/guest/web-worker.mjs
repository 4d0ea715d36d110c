import { v } from 'jsonweir';
import { outcomesOf } from './expect.mjs';
import { makeSchemas, SCENARIOS } from './scenarios.mjs';

self.onmessage = async ({ data: { strict, configures } }) => {
  if (configures) v.configure({ codegen: false });
  const outcomes = await outcomesOf(SCENARIOS, { ...makeSchemas(), origin: location.origin, generates: !strict });
  // A violation on purpose: its report tells the server that the ones before it have been sent.
  if (strict) await fetch('data:,').catch(() => {});
  self.postMessage(outcomes);
};
