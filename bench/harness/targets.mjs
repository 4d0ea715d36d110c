import { bestOf, SUBJECT, speedRatio } from './comparison.mjs';

function lowestCompiledPercent(cases) {
  const shareOfValid = ({ compiledShare, validShare }) => compiledShare / validShare;
  const shares = cases.flatMap((measured) => bestOf(measured, SUBJECT) ?? []).map(shareOfValid);
  return shares.length > 0 ? 100 * Math.min(...shares) : undefined;
}

const ratio =
  (statistic, column, peer, takes = () => true) =>
  (cases) =>
    speedRatio(
      cases.filter(({ workload }) => takes(workload)),
      column,
      peer,
    )?.[statistic];
const mean = (...parameters) => ratio('geometricMean', ...parameters);
const lowest = (...parameters) => ratio('lowest', ...parameters);

const TARGETS = [
  ['Valid items read by generated code, lowest case, %', 95, lowestCompiledPercent],
  ['Over the loop, geometric mean', 2, mean(SUBJECT, 'loop')],
  ['Over the loop, lowest case but `unknown`', 1.2, lowest(SUBJECT, 'loop', (name) => name !== 'unknown')],
  ['Over the loop, `unknown`', 0.9, lowest(SUBJECT, 'loop', (name) => name === 'unknown')],
  ['Over @streamparser/json with Zod', 12, mean(SUBJECT, 'streamparser')],
  ['Over JSON.parse alone', 1, mean(SUBJECT, 'parse-only')],
  ["10% invalid under 'skip', over the loop", 1, lowest(SUBJECT, 'loop', (name) => name === 'invalid')],
  ["10% invalid under 'collect', over the loop", 1, lowest('collect', 'loop')],
  ['No code generation, over readline with Zod under that ban', 1, mean('no-codegen', 'readline-no-codegen')],
  ['A Zod item, over readline with it', 1, mean('zod-item', 'readline')],
  ['drain(), over the loop', 3, mean('drain', 'loop')],
  ...['interface', 'guards', 'steps'].map((notation) => [`jsonweir/${notation}, over v`, 0.9, mean(notation, SUBJECT)]),
];

export const checkTargets = (cases) =>
  TARGETS.map(([name, atLeast, measure]) => {
    const measured = measure(cases);
    if (measured === undefined) return { name, atLeast, verdict: 'not measured' };
    return { name, atLeast, measured, verdict: measured >= atLeast ? 'met' : 'missed' };
  });
