import { formatDuration } from '../../limits/units.js';
import type { TimeLimit } from '../../limits/watch.js';
import { StreamFailure } from '../errors.js';

export function expired(limit: TimeLimit, milliseconds: number, offset: number): StreamFailure {
  const time = formatDuration(milliseconds);
  return limit === 'timeout'
    ? new StreamFailure('timeout', `The stream took longer than its timeout (${time})`, { offset })
    : new StreamFailure('idle_timeout', `The source was silent for longer than idleTimeout (${time})`, { offset });
}

/** The failure of an input that ends after `count` items, the skipped ones included, if those are too few. */
export function tooFewItems(
  count: number,
  limits: { readonly skipItems?: number | undefined; readonly minItems?: number | undefined },
  offset: number,
): StreamFailure | undefined {
  const name = (['skipItems', 'minItems'] as const).find((each) => count < (limits[each] ?? 0));
  if (!name) return undefined;
  return new StreamFailure(
    'min_items',
    `The input ends after ${count} item${count === 1 ? '' : 's'}, fewer than ${name} (${limits[name]})`,
    { offset },
  );
}
