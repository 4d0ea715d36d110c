// Which option of a failed choice was meant, and what to say of it.
import type { PathKey } from '../../schema/issues.js';
import { listValues } from '../../schema/messages.js';
import { clipped } from '../../schema/text.js';
import { typeName } from '../../schema/values.js';
import { COST, isMismatch, type Judged, judged, type ValueAt } from './cost.js';
import { type Lead, valueText } from './leads.js';

const MOST_OPTIONS = 5000;
const LONGEST_VALUE = 80;

/** An option that is only a choice itself stands for its own options. */
function optionsOf(choice: Lead): Lead[][] {
  const options: Lead[][] = [];
  let left = MOST_OPTIONS;
  const add = (leads: Lead[]): void => {
    const isChoice = leads.length === 1 && leads[0].path.length === choice.path.length && left-- > 0;
    const inner = (isChoice && leads[0].options?.()) || [];
    if (inner.length > 0) inner.forEach(add);
    else if (leads.length > 0) options.push(leads);
  };
  choice.options?.().forEach(add);
  return options;
}

const rankOf = ({ cost }: Judged): number => Math.floor(Math.min(cost, COST.wrongKind) / COST.wrongTag);
const isAt = ({ path }: Lead, other: readonly PathKey[]): boolean =>
  path.length === other.length && path.every((key, index) => key === other[index]);

/** Where options that are as close want other things in one place, to name one of them would mislead. */
function joined(best: Judged, all: readonly Judged[], value: unknown): Lead {
  const { issue, path } = best.lead;
  const rivals = all
    .filter((other) => rankOf(other) === rankOf(best) && (rankOf(best) > 0 || other.cost === best.cost))
    .flatMap(({ lead }) => (isAt(lead, path) && lead.wanted) || []);
  const texts = new Set(rivals.flatMap((wanted) => wanted.texts).filter((text) => text !== 'never'));
  if (!isMismatch(best.lead, value) || [...texts].every((text) => best.lead.wanted?.texts.includes(text)))
    return best.lead;
  const showsType = typeof value === 'object' || rivals.every(({ kind }) => kind === 'type');
  const received = showsType ? typeName(value) : clipped(valueText(value), LONGEST_VALUE);
  return { path, issue: { code: issue.code, message: `Expected ${[...texts].join(' | ')}, received ${received}` } };
}

/** For options that each lack just one key, of which any would do. */
function anyKey({ path }: Lead, best: Judged, all: readonly Judged[], valueAt: ValueAt): Lead | undefined {
  const lacksOneKey = ({ cost, lead }: Judged): boolean => cost === COST.wrongKey && valueAt(lead.path) === undefined;
  const keys = new Set(all.filter(lacksOneKey).map(({ lead }) => lead.path[path.length]));
  if (keys.size < 2 || !lacksOneKey(best)) return undefined;
  return { path, issue: { code: best.lead.issue.code, message: `Expected one of the keys ${listValues([...keys])}` } };
}

/** The issue of the closest option, and if that is a failed choice, of its closest. Of equals, the one that got deepest. */
export function closestIn(choice: Lead, valueAt: ValueAt): Lead | undefined {
  const all = optionsOf(choice).map((leads) => judged(leads, choice.path.length, valueAt));
  if (all.length === 0) return undefined;
  const best = all.reduce((best, other) =>
    (other.cost - best.cost || best.lead.path.length - other.lead.path.length) < 0 ? other : best,
  );
  return (
    anyKey(choice, best, all, valueAt) ?? closestIn(best.lead, valueAt) ?? joined(best, all, valueAt(best.lead.path))
  );
}
