// What an adapter says about its library. `S` is a schema of that library, as far as we read it.
import type { Node } from '../schema/node.js';
import type { Runnable } from './runnable.js';
import type { Shortcut } from './shortcut.js';

/** What a schema does about a missing key: it is `refused` for its type, `skipped`, `quiet` in some other way, or `calls` the user. */
export type Missing = 'refused' | 'skipped' | 'quiet' | 'calls';

/** A part of a schema, as it has been lowered. */
export interface Part {
  readonly node: Node;
  /** Whether `node` does all of its work on a value that is present. */
  readonly isPure: boolean;
  readonly missing: Missing;
}

/** What is known of a schema that runs after a function of the user. */
export interface Sequel {
  readonly callsUser: boolean;
  readonly shortcut: Shortcut | undefined;
}

/** What has been read from the definition of one schema. */
export interface SchemaReading<S> {
  readonly parts?: readonly S[];
  /**
   * Takes exactly the JSON values that the schema takes, apart from what is left to `rebuild`, and gives the same
   * output. It refuses `undefined`, unless `missing` is `calls`. Where it cannot tell, it throws.
   */
  node(parts: readonly Part[]): Node;
  /** Set if it may hand a value that is present to a function of the user. Without `rebuild` it then stays with the library. */
  readonly calls?: Node['calls'];
  /** Apart from `calls`. Without it, that is left to the parts. */
  readonly missing?: Missing | ((byParts: Missing) => Missing) | undefined;
  /** The parts that it runs even if their value is missing. */
  readonly fields?: readonly S[];
  readonly makesBigInt?: boolean;
  /** Set if it stays with the library in any case, and `node` only says where its parts are. */
  readonly isOutline?: boolean | ((outlineOf: (part: S) => Node) => boolean);
  /** It also stays with the library if one of these parts is not pure. */
  readonly mustBePure?: readonly S[];
  /** A record's key. Unless that is pure and never changed, so that no two collide, the values must be pure. */
  readonly key?: S;
  /** Set if its parts may come from a function. The schemas that one factory makes have the same. */
  readonly signature?: string;
  /** Set if what `rebuild` gives is also to get a missing value. */
  readonly restTakesMissing?: boolean;
  /** The schema with other parts, to be run on what `node` gave. Without it, all parts must be pure. */
  rebuild?: ((parts: readonly S[], lowered: readonly Part[], sequelOf: (other: S) => Sequel) => S) | undefined;
}

export interface Library<S extends object> extends Runnable<S> {
  /** Gives nothing for a schema that it does not know, or whose definition has a property that it does not expect. */
  read(schema: S): SchemaReading<S> | undefined;
  /** A stand-in that hands a value to `rest`, or passes it as it is. A missing value goes to `schema` itself. */
  standIn(schema: S, rest: (() => S) | undefined): S;
  /** What is to run in the place of a schema that stays with the library, if not that itself. */
  watched?(schema: S): S;
}
