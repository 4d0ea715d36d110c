// All that the core knows of an engine. The core reads, frames and delivers; an engine decides on the items.
import type { Window } from '../scan/window.js';
import type { Parser } from '../schema/interpret/run.js';
import type { Node } from '../schema/node.js';
import type { Batch, ItemLimits } from './framing/batch.js';
import type { Frame } from './framing/frame.js';
import type { ItemValidator, Validating } from './pump/item-validator.js';

export interface Engine {
  /** Gives nothing for what is no schema. */
  nodeOf(schema: unknown): Node | undefined;
  parserOf(node: Node): Parser;
  validatorFor(validating: Validating): ItemValidator;
  /** For an engine that can go over many items at once. Without a batch, the framers find each item's end themselves. */
  batchFor?(window: Window, frame: Frame, limits: ItemLimits): Batch | undefined;
}
