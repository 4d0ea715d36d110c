import type { ItemBuilder } from '../../compile/compiler.js';
import type { SyntaxChecker } from '../../scan/syntax.js';
import type { Columns, Window } from '../../scan/window.js';
import type { IssueData } from '../../schema/issues.js';
import type { Node } from '../../schema/node.js';
import { Batch } from './batch.js';
import type { Frame, Step } from './frame.js';

export interface FramingSetup {
  readonly maxItemBytes: number;
  readonly maxDepth: number;
  readonly isMidFile: boolean;
  /** Absent where there is no scanner. */
  readonly builder: ItemBuilder | undefined;
  /** Set if columns are wanted. */
  readonly newColumns: (() => Columns) | undefined;
  /** Sets the schema of the items from here on. */
  useSchema(item: Node): void;
}

/** Finds items in a window. It is synchronous, and does no I/O. */
export interface Framer {
  readonly window: Window;
  /** Where the input is to go, if not into `window`. */
  readonly input?: Window;
  readonly frame: Frame;
  /** The items after the framed one that have been scanned with it. They must be taken before `next` is called again. */
  readonly batch?: Batch | undefined;
  /** Where only syntax tells an item's end: what passes over the rest of one that is too large. */
  readonly taker?: {
    readonly checker: SyntaxChecker;
    readonly isDiscarding: boolean;
    /** Unset among values once an RFC 7464 separator has come. */
    readonly numberMayEndInput: boolean;
    discard(): boolean;
  };
  /** Throws a `StreamFailure` if no later item can be trusted. While it `holdsWindow`, no earlier bytes may move. */
  next(holdsWindow: boolean): Step;
  settle?(): Promise<void>;
  /** Whether only the input's end has ended the framed item, so that in a file that grows it may yet go on. */
  mayGoOn?(): boolean;
  /** Why the framed item is not JSON, for a framer that does not check that itself. */
  diagnose?(): IssueData | undefined;
}

export type MakeFramer = (setup: FramingSetup) => Framer;

export function batchFor(window: Window, frame: Frame, setup: FramingSetup): Batch | undefined {
  return setup.builder && new Batch(window, frame, setup.builder, setup);
}
