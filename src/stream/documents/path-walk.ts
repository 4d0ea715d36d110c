import { SyntaxChecker } from '../../scan/syntax.js';
import type { Position, Window } from '../../scan/window.js';
import type { PathKey } from '../../schema/issues.js';
import type { StreamSettings } from '../calls/options.js';
import type { StreamFailure } from '../errors.js';
import { wrongOpening } from '../framing/opening.js';
import type { Collection, Walk } from '../framing/walk.js';
import { Envelope, type Surrounding } from './envelope.js';
import { Route } from './route.js';

/** What the schemas of these names have made of the latest document. */
export interface Surroundings {
  envelope?: unknown;
  header?: unknown;
}

/** Follows the `path` option to the collections. */
export class PathWalk implements Walk {
  recorders: readonly Envelope[];
  pending: Walk['pending'];
  readonly #route: Route;
  readonly #isOneOfMany: boolean;
  #start: Position | undefined;
  readonly #collection: Collection;
  readonly #surroundings: Surroundings;
  readonly #envelope: Envelope | undefined;
  /** Until it has been validated. */
  #header: Envelope | undefined;
  #wrongRoot: SyntaxChecker | undefined;

  constructor(
    settings: StreamSettings,
    isRecord: boolean,
    collection: Collection,
    parts: readonly Surrounding[] = [],
    surroundings: Surroundings = {},
  ) {
    this.#route = new Route(settings.path, isRecord);
    this.#isOneOfMany = settings.multiple;
    this.#collection = collection;
    this.#surroundings = surroundings;
    this.recorders = parts.map((part) => new Envelope(part, settings));
    this.#envelope = this.recorders.find(({ name }) => name === 'envelope');
    this.#header = this.recorders.find(({ name }) => name === 'header');
  }

  select(path: readonly PathKey[], window: Window): boolean | Collection {
    if (path.length === 0 && this.#isOneOfMany) this.#start = window.position();
    const enters = this.#route.enters(path, window);
    if (!enters || path.length < this.#route.length) return enters;
    if (this.#header) this.pending = () => this.#validateHeader();
    return this.#collection;
  }

  refuseRoot(window: Window): StreamFailure | undefined {
    if (!this.#wrongRoot) {
      this.#wrongRoot = new SyntaxChecker(window);
      this.#wrongRoot.reset(window.at);
    }
    return wrongOpening(window, this.#route.wanted, this.#wrongRoot);
  }

  noteEmpty(depth: number): void {
    this.#route.noteEmpty(depth);
  }

  conclude(): false {
    this.#route.conclude(this.#start);
    if (this.recorders.length === 0) return false;
    this.pending = async () => {
      // Under a `*` that found no entries, all of the document precedes the collection.
      await this.#validateHeader();
      await this.#envelope?.validate((value) => {
        this.#surroundings.envelope = value;
      });
    };
    return false;
  }

  async #validateHeader(): Promise<void> {
    const header = this.#header;
    this.#header = undefined;
    this.recorders = this.recorders.filter((recorder) => recorder !== header);
    await header?.validate((value) => {
      this.#surroundings.header = value;
    });
  }
}
