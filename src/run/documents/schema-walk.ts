import { opens } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import type { Window } from '../../scan/window.js';
import type { PathKey } from '../../schema/issues.js';
import type { Node, Outline, StreamedArray } from '../../schema/node.js';
import { outlineOf } from '../../schema/outline.js';
import { formatPath, printable } from '../../schema/text.js';
import { repeatedKey } from '../../stream/documents/route.js';
import { Transcript } from '../../stream/documents/transcript.js';
import type { Frame } from '../../stream/framing/frame.js';
import type { FramingSetup } from '../../stream/framing/framer.js';
import type { Collection, Walk } from '../../stream/framing/walk.js';
import type { Remainder } from './remainder.js';

interface Level {
  readonly outline: Outline;
  /** The keys under which items have been streamed. */
  readonly spent: Set<PathKey>;
}

/** What the walks of one input share. */
export interface Streaming {
  readonly setup: FramingSetup;
  /** Is called as an array begins, and gives the schema of its elements. */
  readonly beginArray: (array: StreamedArray) => Node;
  /** For a value of this schema inside so many large elements. */
  readonly remainderOf: (schema: Node, nesting: number) => Remainder;
}

// Each goes over `maxItemBytes` of the input again.
const MOST_NESTED_ELEMENTS = 8;

/** Streams every array that the schema of a document, or of a large element, lets it, and makes one more item of the rest. */
export class SchemaWalk implements Walk {
  readonly recorders: readonly [Transcript];
  readonly #streaming: Streaming;
  readonly #root: Outline;
  readonly #remainder: Remainder;
  readonly #rootDepth: number;
  readonly #nesting: number;
  readonly #levels: Level[] = [];
  /** The member at which the rest was last seen to be within its limit. */
  #lastFitting: readonly PathKey[] = [];

  constructor(streaming: Streaming, schema: Node, rootDepth = 0, nesting = 0) {
    this.#streaming = streaming;
    this.#root = outlineOf(schema);
    this.#remainder = streaming.remainderOf(schema, nesting);
    this.#rootDepth = rootDepth;
    this.#nesting = nesting;
    this.recorders = [new Transcript(`rest of the ${nesting > 0 ? 'element' : 'document'}`, streaming.setup)];
    this.#remainder.clear();
  }

  select(fullPath: readonly PathKey[], window: Window): boolean | Collection {
    const path = fullPath.slice(this.#rootDepth);
    const depth = path.length;
    const around = this.#levels[depth - 1];
    const key = path[depth - 1];
    if (around?.spent.has(key)) throw repeatedKey(key, window);
    if (!this.recorders[0].text.isTooLarge) this.#lastFitting = path;
    const byte = window.bytes[window.at];
    if (!opens(byte) || depth >= this.#streaming.setup.maxDepth) return false;
    const outline = depth === 0 ? this.#root : around.outline.member(String(key));
    if (outline && byte === Byte.OpenBrace) {
      this.#levels[depth] = { outline, spent: new Set() };
      return true;
    }
    const array = outline?.array();
    if (!array) return false;
    for (const [level, step] of path.entries()) this.#levels[level].spent.add(step);
    return this.#collectionOf(array, path);
  }

  #collectionOf(array: StreamedArray, path: PathKey[]): Collection {
    const { setup, beginArray } = this.#streaming;
    const isKept = !this.recorders[0].text.isTooLarge;
    const element = beginArray(array);
    let isInUse = false;
    return {
      admit: () => {
        if (!isInUse) setup.useSchema(element);
        isInUse = true;
        return Number.POSITIVE_INFINITY;
      },
      close: (length) => isKept && this.#remainder.noteArray(path, array, length),
      walkInto: (depth) => {
        // To be compared, an element has to be whole.
        if (array.isUnique || this.#nesting === MOST_NESTED_ELEMENTS) return undefined;
        isInUse = false;
        return newWalk(this.#streaming, element, depth, this.#nesting + 1);
      },
    };
  }

  conclude(frame: Frame, window: Window): true {
    const { text, flaw } = this.recorders[0];
    const place = printable(formatPath(this.#lastFitting), 200) || 'its root';
    const why = `. It overflowed at ${place}, which is held whole: only arrays that the schema describes through its properties, and that no keyword needs whole, are streamed`;
    this.#streaming.setup.useSchema(this.#remainder.schema);
    frame.setJoined(window, text, flaw && text.isTooLarge ? { ...flaw, message: flaw.message + why } : flaw);
    return true;
  }
}

// Outside the class, because `tsc` gives a class that names itself an alias, which no bundler can drop.
const newWalk = (...all: ConstructorParameters<typeof SchemaWalk>): Walk => new SchemaWalk(...all);
