// How far an option is from the value, judged by its issues.
import type { PathKey } from '../../schema/issues.js';
import type { Lead } from './leads.js';

export type ValueAt = (path: readonly PathKey[]) => unknown;

/** How much a fault speaks against an option. Those in one member count once, so a long list cannot outweigh the rest. */
export const COST = {
  wrongValue: 2,
  notInEnum: 3,
  /** A key that is missing or unknown suggests another option more than a wrong value does. */
  wrongKey: 5,
  wrongTag: 1e4,
  wrongKind: 1e9,
};

export interface Judged {
  readonly cost: number;
  /** The issue to show for the option. */
  readonly lead: Lead;
}

/** A fraction is of the right kind for an integer. */
export const isMismatch = ({ wanted }: Lead, value: unknown): boolean =>
  wanted !== undefined &&
  !(wanted.kind === 'type' && typeof value === 'number' && wanted.texts.some((text) => /^int/.test(text)));

function costOf(lead: Lead, depth: number, valueAt: ValueAt): number {
  const { path, wanted, strayKeys } = lead;
  const value = valueAt(path);
  // Of an option with both, the values are shown, since they say more than the type.
  if (path.length === depth && isMismatch(lead, value)) return COST.wrongKind + Number(wanted?.kind !== 'type');
  // Valibot puts an unknown key in the path.
  if (strayKeys && path.length <= depth + Number(lead.issue.code === 'custom')) return strayKeys * COST.wrongKey;
  if (path.length !== depth + 1) return COST.wrongValue;
  if (value === undefined) return COST.wrongKey;
  return wanted?.kind === 'literal' ? COST.wrongTag : wanted?.kind === 'enum' ? COST.notInEnum : COST.wrongValue;
}

/** `depth` is the length of the choice's path. */
export function judged(leads: readonly Lead[], depth: number, valueAt: ValueAt): Judged {
  const byMember = new Map<PathKey | undefined, number>();
  let shown = { lead: leads[0], cost: COST.wrongTag - 1 };
  for (const lead of leads) {
    const cost = costOf(lead, depth, valueAt);
    byMember.set(lead.path[depth], Math.max(cost, byMember.get(lead.path[depth]) ?? 0));
    if (cost > shown.cost) shown = { lead, cost };
  }
  return { lead: shown.lead, cost: [...byMember.values()].reduce((sum, cost) => sum + cost) };
}
