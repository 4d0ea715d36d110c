import { opens } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import type { Position, Window } from '../../scan/window.js';
import type { PathKey } from '../../schema/issues.js';
import { printable } from '../../schema/text.js';
import { matches, type Segment, showPath, WILDCARD } from '../calls/path.js';
import { StreamFailure } from '../errors.js';
import { describeValue } from '../framing/opening.js';

const MOST_KEYS_NAMED = 20;
const quote = (text: string): string => `"${printable(text, 100)}"`;

/** `JSON.parse` would keep only the second, but the items of the first are gone. */
export function repeatedKey(key: PathKey, window: Window): StreamFailure {
  return new StreamFailure(
    'format',
    `The key ${quote(String(key))} on the path stands twice in its object`,
    window.position(),
  );
}

/** Decides which values lie on the way to the collection, and remembers enough to say why none did. */
export class Route {
  readonly length: number;
  readonly #path: readonly Segment[];
  readonly #opener: number;
  /** For each open container, whether the step through it has been taken. */
  readonly #taken: boolean[] = [];
  #found = false;
  /** The deepest place that the path reached, and what was there. */
  #furthest = { depth: -1, what: '', keys: new Set<string>() };

  constructor(path: readonly Segment[], isRecord: boolean) {
    this.length = path.length;
    this.#path = path;
    this.#opener = isRecord ? Byte.OpenBrace : Byte.OpenBracket;
  }

  get wanted(): string {
    return this.length > 0 ? 'a document with a path in it' : (describeValue(this.#opener) as string);
  }

  /** Whether to go into the value at `path`, which begins at the window's position. */
  enters(path: readonly PathKey[], window: Window): boolean {
    const byte = window.bytes[window.at];
    const depth = path.length;
    if (depth === 0) return this.#enters(0, byte);
    const step = path[depth - 1];
    const segment = this.#path[depth - 1];
    const { keys } = this.#furthest;
    if (this.#furthest.depth === depth - 1 && typeof step === 'string' && keys.size <= MOST_KEYS_NAMED)
      keys.add(quote(step));
    if (!matches(segment, step)) return false;
    if (this.#taken[depth - 1] && segment.key !== WILDCARD) throw repeatedKey(step, window);
    this.#taken[depth - 1] = true;
    if (this.#enters(depth, byte)) return true;
    // Passing over what the path names in so many words would lose data in silence; null holds none.
    const isNamed = depth === this.length && segment.key !== WILDCARD;
    if (isNamed && describeValue(byte) && byte !== Byte.LowerN) throw this.#notFound(window.position());
    return false;
  }

  /** The container that is `depth` deep has nothing in it. For a `*` that is an empty collection: no pages, so no rows. */
  noteEmpty(depth: number): void {
    this.#found ||= this.#path[depth - 1].key === WILDCARD;
  }

  /** Throws if the whole document held no collection at the path. */
  conclude(position: Position | undefined): void {
    if (!this.#found) throw this.#notFound(position);
  }

  #enters(depth: number, byte: number): boolean {
    const isLast = depth === this.length;
    const enters = isLast ? byte === this.#opener : opens(byte);
    if (depth > this.#furthest.depth || (isLast && !enters)) {
      this.#furthest = { depth, what: describeValue(byte) ?? 'no JSON', keys: new Set() };
    }
    this.#taken[depth] = false;
    this.#found ||= enters && isLast;
    return enters;
  }

  #notFound(position: Position | undefined): StreamFailure {
    const { depth, what, keys } = this.#furthest;
    const place = depth === 0 ? 'The document' : quote(showPath(this.#path.slice(0, depth)));
    const names = [...keys].slice(0, MOST_KEYS_NAMED).join(', ') + (keys.size > MOST_KEYS_NAMED ? ' and more' : '');
    let detail = keys.size > 0 ? ` with the keys ${names}` : '';
    if (depth === this.length && what === 'an object')
      detail = '; stream its members with v.record, or lengthen the path';
    if (depth === this.length && what === 'an array') detail = '; stream its elements with v.array';
    const reason = `The path ${quote(showPath(this.#path))} does not lead to ${describeValue(this.#opener)}. ${place} is ${what}${detail}`;
    return new StreamFailure('path_not_found', reason, position);
  }
}
