import { bestOf, SUBJECT, speedRatio } from './comparison.mjs';

function lowestCompiledPercent(cases) {
  const shares = cases.flatMap((measured) => bestOf(measured, SUBJECT)?.compiledShare ?? []);
  return shares.length > 0 ? 100 * Math.min(...shares) : undefined;
}

const meanRatioTo = (peer) => (cases) => speedRatio(cases, SUBJECT, peer)?.geometricMean;

const TARGETS = [
  { name: 'Items read by generated code, lowest case, %', atLeast: 95, measure: lowestCompiledPercent },
  { name: 'Speed over the hand-written loop, geometric mean', atLeast: 1.5, measure: meanRatioTo('loop') },
  { name: 'Speed over @streamparser/json with Zod, geometric mean', atLeast: 8, measure: meanRatioTo('streamparser') },
];

export const checkTargets = (cases) =>
  TARGETS.map(({ name, atLeast, measure }) => {
    const measured = measure(cases);
    if (measured === undefined) return { name, atLeast, verdict: 'not measured' };
    return { name, atLeast, measured, verdict: measured >= atLeast ? 'met' : 'missed' };
  });
