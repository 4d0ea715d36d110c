// Puts together, for one schema, what the scanner is told and what reads its tape.
import { Task } from '../scan/layout.js';
import type { Packed } from '../scan/packer.js';
import { type Scanner, sharedScanner } from '../scan/scanner.js';
import { pack } from '../scan/shape.js';
import type { Tape } from '../scan/tape.js';
import { acceleration } from '../schema/acceleration.js';
import type { Parser } from '../schema/interpret/run.js';
import { memo } from '../schema/memo.js';
import type { Node } from '../schema/node.js';
import { GIVE_BACK } from '../schema/signals.js';
import { ignore } from '../schema/values.js';
import { attempt, restOf } from './attempt.js';
import { generateReader, mayGenerate } from './codegen.js';
import { Places } from './plan/places.js';
import { mayCallUser, type Split, splitSchema, WHOLE } from './plan/split.js';
import { isInterpretedWhole } from './plan/traits.js';
import { ItemReading } from './read/item-reader.js';
import { type KeyReader, keyReaderOf } from './read/keys.js';
import { unwrapped } from './read/wrappers.js';
import { Rules } from './rules/rules.js';

/** Gives the item in a slot, which may be `Unfinished`, GIVE_BACK or INVALID. */
export type Build = (slot: number) => unknown;

/** How the items of one schema come off the tape. */
export interface ItemBuilder {
  readonly scanner: Scanner;
  /** For the next batch. It grows as the options of a large choice are met. */
  shape(): Packed;
  /** With which the scanner passes items by itself, once there have been enough of them. */
  rulesFor(task: Task): Packed | undefined;
  /** For the tape of `scanner`: closures at first, and generated code once that pays. */
  build: Build;
  buildOn(tape: Tape): Build;
  /** Hears of the items that are about to be read. With `Infinity`, all its code is generated now. */
  count(items: number): void;
  /** What is left to be interpreted on an `Unfinished` item. */
  readonly rest: Parser | undefined;
  /** False if that is the whole schema. */
  readonly isCompiled: boolean;
}

/** The whole shape is packed each time that it grows, so a larger one waits for more items to be given back. */
const WORDS_PER_MISS = 4096;

function makeBuilder(scanner: Scanner, split: Split, wantsItems: boolean, isCompiled: boolean): ItemBuilder {
  const { pure } = split;
  const rest = restOf(split);
  const builds = wantsItems || rest !== undefined;
  const places = new Places();
  const place = places.of([pure]);
  const closures = new ItemReading(scanner.tape, pure);
  const build = closures.itemReader(place, builds);
  closures.makeAll();
  const generated = (tape: Tape, isEager: boolean): Build | undefined => {
    const reading = new ItemReading(tape, pure, generateReader);
    const read = attempt(() => reading.itemReader(place, builds));
    if (isEager) attempt(() => reading.makeAll());
    return read;
  };
  let shape = pack(place.shape);
  let mayGrow = true;
  const { backlog } = places;
  const grow = (): Packed => {
    for (const plan of backlog.plans) {
      plan((node, at, isBuilding) => closures.of(node, at, isBuilding));
      closures.makeAll();
    }
    backlog.plans.length = backlog.misses = 0;
    return pack(place.shape);
  };
  let others: WeakMap<Tape, Build> | undefined;
  let waitsFor = acceleration.itemsBeforeGenerating;
  let counted = 0;
  const rules: (Rules | false)[] = [];
  const builder: ItemBuilder = {
    scanner,
    shape() {
      if (mayGrow && backlog.misses * WORDS_PER_MISS >= shape.words.length) {
        // After a failure the last shape stays, which leads to no reader that is half made.
        const grown = attempt(grow);
        mayGrow = grown !== undefined;
        shape = grown ?? shape;
      }
      return shape;
    },
    rulesFor(task) {
      if (rest || task === Task.Note || counted < acceleration.itemsBeforeRules) return undefined;
      rules[task] ??= attempt(() => new Rules(pure, task === Task.Copy)) ?? false;
      return (rules[task] || undefined)?.packed;
    },
    build,
    buildOn(tape) {
      others ??= new WeakMap();
      if (!others.has(tape)) others.set(tape, generated(tape, false) ?? (() => GIVE_BACK));
      return others.get(tape) as Build;
    },
    count(items) {
      const isEager = items === Number.POSITIVE_INFINITY;
      counted += items;
      waitsFor -= items;
      if (!(waitsFor < 0) || !mayGenerate()) return;
      waitsFor = Number.NaN;
      builder.build = generated(scanner.tape, isEager) ?? build;
    },
    rest,
    isCompiled,
  };
  return builder;
}

function builderOf(node: Node, builds: boolean): ItemBuilder {
  const scanner = sharedScanner() as Scanner;
  const compiled = (): ItemBuilder | undefined => {
    const split = splitSchema(node, true);
    const root = unwrapped(split.pure);
    const isCompiled = !isInterpretedWhole(root) && (root.kind !== 'unknown' || !root.calls);
    return isInterpretedWhole(split.pure) ? undefined : makeBuilder(scanner, split, builds, isCompiled);
  };
  // The tape gives the values faster than `JSON.parse`, even for a schema that is interpreted.
  return attempt(compiled) ?? makeBuilder(scanner, { pure: WHOLE, rest: node }, true, false);
}

const keptBuilder = /* @__PURE__ */ memo((node: Node) => builderOf(node, true));
const keptChecker = /* @__PURE__ */ memo((node: Node) => builderOf(node, false));

/** Unless it `builds`, it makes only what the user's functions need to see. Gives nothing where there is no scanner. */
export function builderFor(node: Node, builds: boolean): ItemBuilder | undefined {
  return acceleration.codegen && sharedScanner() ? (builds ? keptBuilder : keptChecker)(node) : undefined;
}

/** Gives nothing for a key that only the interpreter may see. */
export const keyReaderFor = /* @__PURE__ */ memo((key: Node): KeyReader | undefined =>
  attempt(() => (mayCallUser(key) ? undefined : keyReaderOf(key))),
);

/** For items of which only the ends matter. A shape that names the keys takes the scanner through them fastest. */
export function skipperFor(node: Node): ItemBuilder | undefined {
  const checker = builderFor(node, false);
  return checker && { ...checker, rulesFor: () => undefined, build: ignore, buildOn: () => ignore, count: ignore };
}
