import { VARIANT_COLUMNS } from '../contenders/index.mjs';
import { bestOf, SUBJECT, speedRatio } from './comparison.mjs';
import { table } from './table.mjs';

const caseName = ({ workload, format }) => `${workload} ${format}`;

function speedTable(cases, columns) {
  const rows = cases.map((measured) => {
    const compiledShare = bestOf(measured, SUBJECT)?.compiledShare;
    return [
      caseName(measured),
      ...columns.map((column) => bestOf(measured, column)?.mbPerSecond.toFixed(1)),
      bestOf(measured, 'loop')?.contender,
      speedRatio([measured], SUBJECT, 'loop')?.geometricMean.toFixed(2),
      compiledShare === undefined ? undefined : `${(100 * compiledShare).toFixed(1)}%`,
    ];
  });
  return table(['Median MB/s', ...columns, 'fastest loop', 'over loop', 'compiled'], rows);
}

const variantTable = (cases, columns) =>
  table(
    ['Median MB/s', ...columns],
    cases.map((measured) => [
      caseName(measured),
      ...columns.map((column) => bestOf(measured, column)?.mbPerSecond.toFixed(1)),
    ]),
  );

const memoryTable = (cases, columns) =>
  table(
    ['Peak RSS, MB', ...columns],
    cases.map((measured) => [
      caseName(measured),
      ...columns.map((column) => bestOf(measured, column)?.peakRssMb.toFixed(0)),
    ]),
  );

const ratioTable = (ratios) =>
  table(
    [`Speed of ${SUBJECT} over`, 'geometric mean', 'lowest', 'highest', 'cases'],
    ratios.map(({ peer, geometricMean, lowest, highest, cases }) => [
      peer,
      ...[geometricMean, lowest, highest].map((ratio) => ratio.toFixed(2)),
      cases,
    ]),
  );

const targetTable = (targets) =>
  table(
    ['Target', 'at least', 'measured', 'verdict'],
    targets.map(({ name, atLeast, measured, verdict }) => [name, atLeast, measured?.toFixed(2), verdict]),
  );

export function formatRun({ node, cases, ratios, targets }, columns) {
  const [variants, peers] = [true, false].map((wanted) =>
    columns.filter((column) => VARIANT_COLUMNS.includes(column) === wanted),
  );
  const sections = [`Node ${node}`, speedTable(cases, peers), memoryTable(cases, peers)];
  if (variants.length > 0) sections.push(variantTable(cases, variants));
  if (ratios.length > 0) sections.push(ratioTable(ratios));
  return [...sections, targetTable(targets)].join('\n\n');
}

export const formatMismatches = ({ node, cases }) =>
  cases.flatMap((measured) =>
    measured.results.flatMap(({ contender, mismatches }) =>
      mismatches.map((mismatch) => `Mismatch: ${contender} gave ${mismatch} (${caseName(measured)}, Node ${node})`),
    ),
  );
