import type { Span } from '../../scan/spans.js';
import type { Spot } from '../../scan/window.js';
import type { IssueData, ValIssue } from '../../schema/issues.js';

/** An issue that knows where it is: at a `span` of its item, or at a `spot` of the input whose text may be gone. */
export interface PlacedIssue {
  readonly issue: IssueData;
  readonly span?: Span | undefined;
  readonly spot?: Spot | undefined;
}

/** All that is wrong with an item whatever the schema says. */
export interface Placed {
  readonly issues: readonly PlacedIssue[];
  /** Set if only the item's start was kept. */
  readonly isCut: boolean;
}

/** A frame has room for one flaw, so the others travel inside it. */
export const flawFor = (placed: Placed): IssueData => Object.assign({ placed }, placed.issues[0].issue);

export const placedIn = (flaw: IssueData | ValIssue | undefined): Placed | undefined =>
  (flaw as { placed?: Placed } | undefined)?.placed;
