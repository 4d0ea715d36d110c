import type { Counts } from './report.js';

/** How many invalid items a run may have: `amount` of them, or that percentage of all items. */
export interface Tolerance {
  /** In decimal digits, so that a count that is exactly at the limit is within it. */
  readonly amount: string;
  readonly isShare: boolean;
}

/** Gives nothing unless it is a whole number, or a percentage of at most 100. */
export function toleranceOf(text: string): Tolerance | undefined {
  if (/^\d+$/.test(text)) return { amount: String(BigInt(text)), isShare: false };
  const amount = /^(\d*\.?\d+)%$/.exec(text)?.[1];
  return amount !== undefined && Number(amount) <= 100 ? { amount, isShare: true } : undefined;
}

export function mostTolerated({ amount, isShare }: Tolerance, items: number): number {
  if (!isShare) return Number(amount);
  const [whole, fraction = ''] = amount.split('.');
  return Number((BigInt(whole + fraction) * BigInt(items)) / 10n ** BigInt(fraction.length + 2));
}

export function isTolerated({ items, invalid }: Pick<Counts, 'items' | 'invalid'>, tolerance?: Tolerance): boolean {
  return invalid <= (tolerance ? mostTolerated(tolerance, items) : 0);
}
