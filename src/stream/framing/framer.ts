import type { SyntaxChecker } from '../../scan/syntax.js';
import type { Columns, Window } from '../../scan/window.js';
import type { IssueData } from '../../schema/issues.js';
import type { Node } from '../../schema/node.js';
import type { Batch, ItemLimits } from './batch.js';
import type { Frame, Next } from './frame.js';

/** What a server-sent event has beside its data. */
export interface EventLabels {
  /** Its name, which is `'message'` if it has none. */
  event: string;
  /** The latest id up to and including this event, as in `EventSource`: what to send as `Last-Event-ID` to go on. */
  id: string | undefined;
}

export interface FramingSetup extends ItemLimits {
  /** If it is set, it is to hold the labels of the events that are in the window, by the line of their data. */
  readonly events?: Map<number, EventLabels> | undefined;
  readonly isMidFile: boolean;
  /** Gives nothing where the engine has no batches. */
  batchFor(window: Window, frame: Frame, limits: ItemLimits): Batch | undefined;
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
  next(holdsWindow: boolean): Next;
  settle?(): Promise<void>;
  /** Whether only the input's end has ended the framed item, so that in a file that grows it may yet go on. */
  mayGoOn?(): boolean;
  /** Why the framed item is not JSON, for a framer that does not check that itself. */
  diagnose?(): IssueData | undefined;
}

export type MakeFramer = (setup: FramingSetup) => Framer;
