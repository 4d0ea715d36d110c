import { opens } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import type { Window } from '../../scan/window.js';
import type { PathKey } from '../../schema/issues.js';
import type { Node, Outline, StreamedArray } from '../../schema/node.js';
import { formatPath, printable } from '../../schema/text.js';
import type { Frame } from '../framing/frame.js';
import type { FramingSetup } from '../framing/framer.js';
import type { Collection, Walk } from '../framing/walk.js';
import type { Remainder } from './remainder.js';
import { repeatedKey } from './route.js';
import { Transcript } from './transcript.js';

interface Level {
  readonly outline: Outline;
  /** The keys under which items have been streamed. */
  readonly spent: Set<PathKey>;
}

/** Streams every array that the document's own schema lets it, and makes one more item of the rest. */
export class SchemaWalk implements Walk {
  readonly recorders: readonly [Transcript];
  readonly #setup: FramingSetup;
  readonly #root: Outline;
  readonly #remainder: Remainder;
  readonly #beginArray: (array: StreamedArray) => Node;
  readonly #levels: Level[] = [];
  /** The member at which the rest was last seen to be within its limit. */
  #lastFitting: readonly PathKey[] = [];

  /** `beginArray` gives the schema of an array's elements. */
  constructor(setup: FramingSetup, root: Outline, remainder: Remainder, beginArray: (array: StreamedArray) => Node) {
    this.#setup = setup;
    this.#root = root;
    this.#remainder = remainder;
    this.#beginArray = beginArray;
    this.recorders = [new Transcript('rest of the document', setup)];
    remainder.clear();
  }

  select(path: readonly PathKey[], window: Window): boolean | Collection {
    const depth = path.length;
    const around = this.#levels[depth - 1];
    const key = path[depth - 1];
    if (around?.spent.has(key)) throw repeatedKey(key, window);
    const isKept = !this.recorders[0].text.isTooLarge;
    if (isKept) this.#lastFitting = [...path];
    const byte = window.bytes[window.at];
    if (!opens(byte) || depth >= this.#setup.maxDepth) return false;
    const outline = depth === 0 ? this.#root : around.outline.member(String(key));
    if (outline && byte === Byte.OpenBrace) {
      this.#levels[depth] = { outline, spent: new Set() };
      return true;
    }
    const array = outline?.array();
    if (!array) return false;
    for (const [level, step] of path.entries()) this.#levels[level].spent.add(step);
    this.#setup.useSchema(this.#beginArray(array));
    const own = [...path];
    return {
      admit: () => Number.POSITIVE_INFINITY,
      close: (length) => isKept && this.#remainder.noteArray(own, array, length),
    };
  }

  conclude(frame: Frame, window: Window): true {
    const { text, flaw } = this.recorders[0];
    const place = printable(formatPath(this.#lastFitting), 200) || 'its root';
    const why = `. It overflowed at ${place}, which is held whole: only arrays that the schema describes through its properties, and that no keyword needs whole, are streamed`;
    this.#setup.useSchema(this.#remainder.schema);
    frame.setJoined(window, text, flaw && text.isTooLarge ? { ...flaw, message: flaw.message + why } : flaw);
    return true;
  }
}
