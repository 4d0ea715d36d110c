import { geometricMean } from './statistics.mjs';

export const SUBJECT = 'jsonweir';

/** The result that stands for a column in one case: its fastest variant. */
export const bestOf = ({ results }, column) =>
  results.filter((result) => result.column === column).toSorted((a, b) => b.mbPerSecond - a.mbPerSecond)[0];

/** The speed of `column` over that of `peer`, in the cases that measured both; undefined if none did. */
export function speedRatio(cases, column, peer) {
  const ratios = cases
    .filter((measured) => bestOf(measured, column) && bestOf(measured, peer))
    .map((measured) => bestOf(measured, column).mbPerSecond / bestOf(measured, peer).mbPerSecond);
  if (ratios.length === 0) return undefined;
  return {
    geometricMean: geometricMean(ratios),
    lowest: Math.min(...ratios),
    highest: Math.max(...ratios),
    cases: ratios.length,
  };
}

export function ratiosToPeers(cases, columns) {
  return columns.flatMap((peer) => {
    const ratio = peer === SUBJECT ? undefined : speedRatio(cases, SUBJECT, peer);
    return ratio ? [{ peer, ...ratio }] : [];
  });
}
