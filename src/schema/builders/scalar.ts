import type { CheckOrRewrite } from '../checks/check.js';
import type { ScalarNode } from '../node.js';
import { NODE } from './marks.js';
import { ValSchema } from './schema.js';

/** A schema of one type with a list of checks. */
export class ValScalar<T> extends ValSchema<T, T> {
  protected check(step: CheckOrRewrite<T>): this {
    return this.with({ checks: [...(this[NODE] as ScalarNode).checks, step] });
  }

  protected has(name: string): boolean {
    return (this[NODE] as ScalarNode).checks.some((step) => step.name === name);
  }

  /** The tightest limit that the checks set on one side. */
  protected limit<Limit extends number | bigint>(side: 'min' | 'max'): Limit | null {
    let tightest: number | bigint | null = null;
    for (const step of (this[NODE] as ScalarNode).checks) {
      if (step.name !== side || 'rewrite' in step || step.limit === undefined) continue;
      if (tightest === null || (side === 'min' ? step.limit > tightest : step.limit < tightest)) tightest = step.limit;
    }
    return tightest as Limit | null;
  }
}
