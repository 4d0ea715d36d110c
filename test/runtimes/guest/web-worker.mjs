import { v } from 'jsonweir';
import { outcomesOf } from './expect.mjs';
import { makeSchemas, SCENARIOS } from './scenarios.mjs';

self.onmessage = async ({ data: { policy, codegen, scans } }) => {
  v.configure({ codegen });
  const outcomes = await outcomesOf(SCENARIOS, { ...makeSchemas(), origin: location.origin, scans });
  // A violation on purpose: its report tells the server that the ones before it have been sent.
  if (policy) await fetch('data:,').catch(() => {});
  self.postMessage(outcomes);
};
