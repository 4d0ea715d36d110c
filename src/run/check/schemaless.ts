import type { Spot, Window } from '../../scan/window.js';
import { ignore } from '../../schema/values.js';
import type { Format } from '../../stream/calls/formats.js';
import { DocumentFramer } from '../../stream/framing/document.js';
import { tooDeep } from '../../stream/framing/flaws.js';
import type { Frame } from '../../stream/framing/frame.js';
import type { MakeFramer } from '../../stream/framing/framer.js';
import { JoinedText } from '../../stream/framing/joined-text.js';
import type { Walk } from '../../stream/framing/walk.js';
import type { Limits } from '../types.js';
import { frameChecked, PassingFramer } from './passing-framer.js';

/** Makes one item of a document, and goes into nothing. */
function wholeWalk(holds: number, maxDepth: number): Walk {
  const text = new JoinedText(holds);
  let deepest = 0;
  const copy = (bytes: Uint8Array, depth: number, spot: Spot): void => {
    text.add(bytes, spot);
    deepest = depth;
  };
  return {
    recorders: [{ entry: ignore, open: ignore, close: ignore, copy }],
    select: () => false,
    conclude: (frame: Frame, window: Window) => {
      frameChecked(frame, window, text, deepest > maxDepth ? { issue: tooDeep('item', maxDepth) } : undefined);
      return true;
    },
  };
}

/** For a run without a schema, which holds no item of more than `holds` bytes. */
export function withoutHolding(make: MakeFramer, format: Format, holds: number, limits: Limits): MakeFramer {
  // What is wrapped has to be held to be unwrapped.
  if (format === 'events' || limits.prefix) return make;
  return (given) => {
    const setup = { ...given, maxItemBytes: holds };
    return format === 'document'
      ? new DocumentFramer(setup, () => wholeWalk(holds, setup.maxDepth), limits.multiple === true)
      : new PassingFramer(make(setup), setup);
  };
}
