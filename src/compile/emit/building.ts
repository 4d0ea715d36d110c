// The pieces of which a builder is made. In them `words` is the scanner's memory, and `slot` an index into it.
import { Body, Slot, type Kind as SlotKind, Want } from '../../scan/layout.js';
import type { Kind, Node } from '../../schema/node.js';
import type { Place } from '../plan/places.js';
import { type Code, js } from './code.js';
import type { Program } from './program.js';
import { giveBackIf } from './shared.js';

/** A slot, and the place that it belongs to. */
export interface Source {
  readonly slot: Code;
  readonly place: Place;
}

/** How the code for one kind asks for the code of its parts. */
export interface Building {
  readonly program: Program;
  /** Statements that leave the output in `target`, or give back. Without a `target` the value is only checked. */
  build(node: Node, source: Source, target: Code | undefined): Code;
  /** An expression for the output, or for GIVE_BACK. */
  call(node: Node, source: Source, builds: boolean): Code;
  /** The same, by the interpreter. */
  interpret(node: Node, source: Source): Code;
}

/** Kinds whose code stands in place. */
export type InlineBuilders<Kinds extends Kind> = {
  [K in Kinds]: (building: Building, node: Node<K>, source: Source, target: Code | undefined) => Code;
};

/** Kinds with a function of their own, whose parameter is `slot`; each gives its body. */
export type FunctionBuilders<Kinds extends Kind> = {
  [K in Kinds]: (building: Building, node: Node<K>, place: Place, builds: boolean) => Code;
};

export const SLOT = js`slot`;
/** Leaves the whole item to the interpreter, whatever a later option makes of it. */
export const DOUBT = js`doubt()`;

export const kindAt = (slot: Code): Code => js`words[${slot}]`;
export const startAt = (slot: Code): Code => js`words[${slot} + ${Slot.Start}]`;
export const lengthAt = (slot: Code): Code => js`words[${slot} + ${Slot.Length}]`;
export const nextAfter = (slot: Code): Code => js`words[${slot} + ${Slot.Next}] >> 2`;

/** Declares `first`: the slot of the container's first field or element. */
export function enter(kind: SlotKind.Object | SlotKind.Array): Code {
  return js`${giveBackIf(js`${kindAt(SLOT)} !== ${kind}`)}
    const first = (${startAt(SLOT)} >> 2) + ${Body.Size};
    depth++;`;
}

export function fieldAt(place: Place, key: string): Source {
  place.want(Want.Fields);
  return { slot: js`first + ${Slot.Size * (place.keys.get(key) as number)}`, place: place.field(key) };
}

/** An expression for what `JSON.parse` would give. */
export function valueAt({ slot, place }: Source): Code {
  place.want(Want.Text | Want.Number | Want.Whole);
  return js`tape.value(${slot})`;
}

/** Runs `use` with `target`, or with a variable of its own if the value is needed only for checking. */
export function withVariable({ program }: Building, target: Code | undefined, use: (value: Code) => Code): Code {
  if (target) return use(target);
  const value = program.fresh(js`value`);
  return js`let ${value};\n${use(value)}`;
}
