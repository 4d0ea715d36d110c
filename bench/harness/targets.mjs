import { bestOf, SUBJECT, speedRatio } from './comparison.mjs';

const lowestCompiledPercent = (column) => (cases) => {
  const shareOfValid = ({ compiledShare, validShare }) => compiledShare / validShare;
  const shares = cases.flatMap((measured) => bestOf(measured, column) ?? []).map(shareOfValid);
  return shares.length > 0 ? 100 * Math.min(...shares) : undefined;
};

const ratio = (statistic, column, peer, names) => (cases) =>
  speedRatio(
    cases.filter(({ workload, standsApart }) => (names ? names.includes(workload) : !standsApart)),
    column,
    peer,
  )?.[statistic];
const mean = (...parameters) => ratio('geometricMean', ...parameters);
const lowest = (...parameters) => ratio('lowest', ...parameters);

function arrayOverLines(cases) {
  const [array, lines] = ['array', 'lines'].map((wanted) =>
    cases.find(({ workload, format }) => workload === 'large-items' && format === wanted),
  );
  return (
    array && lines && bestOf(array, SUBJECT) && bestOf(array, SUBJECT).mbPerSecond / bestOf(lines, SUBJECT).mbPerSecond
  );
}

const TARGETS = [
  ['Valid items read by generated code, lowest case, %', 95, lowestCompiledPercent(SUBJECT)],
  ['Over the baseline', 1.4, mean(SUBJECT, 'baseline')],
  ['Over the baseline, lowest case', 1, lowest(SUBJECT, 'baseline')],
  ["drain(), over the baseline's", 1.6, mean('drain', 'baseline-drain')],
  ['Over the loop', 2.1, mean(SUBJECT, 'loop')],
  ['forEach, over the loop', 2.5, mean('forEach', 'loop')],
  ['drain(), over the loop', 3, mean('drain', 'loop')],
  ...['formats', 'numeric', 'invalid'].map((name) => [
    `Over the loop, \`${name}\``,
    1.6,
    mean(SUBJECT, 'loop', [name]),
  ]),
  ['Over the loop, `unknown`', 0.95, mean(SUBJECT, 'loop', ['unknown'])],
  ['No schema, over the loop with none', 0.95, mean('no-schema', 'parse-loop')],
  ['Array items of 500 KB, over the same as lines', 0.85, arrayOverLines],
  ['Passing over a member, over drain()', 0.8, mean('pass-over', 'drain', ['off-path'])],
  ['drain() of gzip, over gunzip alone', 0.85, mean('drain', 'gunzip', ['gzip'])],
  ['Over @streamparser/json with Zod', 12, mean(SUBJECT, 'streamparser')],
  ['Over JSON.parse alone', 1, mean(SUBJECT, 'parse-loop')],
  ["10% invalid under 'collect', over the loop", 1, lowest('collect', 'loop')],
  ['No code generation, over readline with Zod under that ban', 1, mean('no-codegen', 'readline-no-codegen')],
  ['A Zod item, over v, lowest case', 0.9, lowest('zod-item', SUBJECT)],
  ['Valid Zod items read by generated code, lowest case, %', 95, lowestCompiledPercent('zod-item')],
  ['Zod with a refinement and a transform, over the loop', 1.3, mean('refined', 'refined-loop')],
  ['An ArkType item, over readline with it', 1, mean('arktype-item', 'readline-arktype')],
  ...['interface', 'guards', 'steps'].map((notation) => [`jsonweir/${notation}, over v`, 0.9, mean(notation, SUBJECT)]),
];

export const checkTargets = (cases) =>
  TARGETS.map(([name, atLeast, measure]) => {
    const measured = measure(cases);
    if (measured === undefined) return { name, atLeast, verdict: 'not measured' };
    return { name, atLeast, measured, verdict: measured >= atLeast ? 'met' : 'missed' };
  });
