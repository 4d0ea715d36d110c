import { readOptions } from '../../stream/calls/options.js';
import { withoutHolding } from '../check/schemaless.js';
import { impliedFormat } from '../detect/detect.js';
import type { Hints } from '../detect/sniffer.js';
import type { Survey } from '../drift/survey.js';
import { hintsFor } from '../inputs/open.js';
import type { ReaderOptions } from '../open-items.js';
import type { Part } from '../types.js';

/** How a part's format is told, and what goes around the framer of that. */
export async function framingOf(
  part: Part,
  survey?: Survey,
): Promise<Pick<ReaderOptions, 'format' | 'hints' | 'reframe' | 'onWide'>> {
  const { holds, strict, limits } = part;
  const { StrictFramer } = strict ? await import('../strict/strict-framer.js') : {};
  const hints: Hints = { ...hintsFor(part), isStrict: strict };
  let isWide = false;
  const reframe: ReaderOptions['reframe'] = (own, format) => {
    const make = holds ? withoutHolding(own, format, holds, limits) : (survey?.watching(own, format) ?? own);
    if (!StrictFramer) return make;
    const isDetected = part.isDetected ?? !(part.format ?? impliedFormat(readOptions(limits)));
    const known = { format, isDetected, isNamedLines: hints.named === 'lines', isStored: hints.reopen !== undefined };
    return (setup) => new StrictFramer(make, setup, { ...known, isCrlf: part.isCrlf, isWide: () => isWide });
  };
  const onWide = (): void => {
    isWide = true;
  };
  return { format: part.format, hints, reframe, onWide };
}
