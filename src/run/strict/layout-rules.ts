import type { Window } from '../../scan/window.js';
import type { Format } from '../../stream/calls/formats.js';
import type { Frame } from '../../stream/framing/frame.js';
import { type Fault, IN_ARRAY, IN_EVENTS, SECOND_VALUE, SEPARATED, SHARES_LINE, SPANS_LINES } from './faults.js';

export interface LayoutRule {
  /** Must be asked of every item, in order. */
  faultOf(frame: Frame, window: Window): Fault | undefined;
  readonly ifEmpty?: Fault;
}

/** For an input whose format was detected: what is wrong with an item for standing as it does. */
export function layoutRule(
  format: Format,
  isNamedLines: boolean,
  hasSeparators: () => boolean,
): LayoutRule | undefined {
  if (format === 'array' && isNamedLines) return { faultOf: () => IN_ARRAY, ifEmpty: IN_ARRAY };
  if (format === 'events' && isNamedLines) return { faultOf: () => IN_EVENTS, ifEmpty: IN_EVENTS };
  if (format !== 'values') return undefined;
  let lastLine = 0;
  const faultOf: LayoutRule['faultOf'] = ({ line }, window) => {
    const earlier = lastLine;
    lastLine = window.line;
    if (hasSeparators()) return isNamedLines ? SEPARATED : undefined;
    if (!isNamedLines) return earlier > 0 ? SECOND_VALUE : undefined;
    return line === earlier ? SHARES_LINE : line < window.line ? SPANS_LINES : undefined;
  };
  return { faultOf };
}
