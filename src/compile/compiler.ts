import { Task } from '../scan/layout.js';
import type { Packed } from '../scan/packer.js';
import { type Scanner, sharedScanner } from '../scan/scanner.js';
import { pack } from '../scan/shape.js';
import type { Tape } from '../scan/tape.js';
import { acceleration, type ValueShortcut } from '../schema/acceleration.js';
import { parserOf } from '../schema/interpret/interpreter.js';
import type { Parser } from '../schema/interpret/run.js';
import { memo } from '../schema/memo.js';
import { descriptionOf, type Node, streamedAs, UNKNOWN } from '../schema/node.js';
import { GIVE_BACK } from '../schema/signals.js';
import { ignore } from '../schema/values.js';
import { generateReader, generateValidator, mayGenerate } from './codegen.js';
import { interpretPart } from './fallback.js';
import { contains, EndlessSchema } from './plan/graph.js';
import { Places } from './plan/places.js';
import { mayCallUser, type Split, splitSchema, WHOLE } from './plan/split.js';
import { isInterpretedWhole, readsSpelling } from './plan/traits.js';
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

/** Gives nothing for a schema that can only be interpreted. */
function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    // It has no end, is too deep or large for the engine, or has a `v.lazy` that names a constant which is not yet set.
    if ([EndlessSchema, RangeError, ReferenceError].some((Class) => error instanceof Class)) return undefined;
    throw error;
  }
}

const restOf = ({ rest }: Split): Parser | undefined => (rest === UNKNOWN ? undefined : parserOf(rest));

const validators = new WeakMap<Node, ValueShortcut | undefined>();

/** Gives nothing where the schema has to be interpreted. */
export function validatorFor(node: Node, mayMake = true): ValueShortcut | undefined {
  const make = (): ValueShortcut | undefined => {
    const split = splitSchema(node, false);
    if ((split.rest === node && node !== UNKNOWN) || split.pure.kind === 'foreign') return undefined;
    return { read: generateValidator(split.pure), rest: restOf(split) };
  };
  if (mayMake && !validators.has(node) && mayGenerate()) validators.set(node, attempt(make));
  return acceleration.codegen ? validators.get(node) : undefined;
}

/** For what `JSON.parse` has made of an item. It cannot see how a number was written. */
export function parsedValidatorFor(node: Node): (ValueShortcut & { isInterpreted?: boolean }) | undefined {
  const description = node.kind === 'foreign' ? descriptionOf(node) : undefined;
  if (attempt(() => contains(node, readsSpelling)) !== false) return undefined;
  const generated = validatorFor(description ?? node);
  if (generated || !description) return generated;
  // Without generated code, a library takes longer than our interpreter does over its description.
  const parser = parserOf(description);
  const read = (value: unknown): unknown => {
    try {
      return interpretPart(parser, value, 0);
    } catch {
      return GIVE_BACK;
    }
  };
  return { read, rest: undefined, isInterpreted: true };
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
    const { kind, calls } = unwrapped(split.pure);
    return isInterpretedWhole(split.pure)
      ? undefined
      : makeBuilder(scanner, split, builds, kind !== 'unknown' || !calls);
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

/** Generates all that `node` may need later: as a value, as an item, and as a streamed collection. */
export function compileAll(node: Node): void {
  const collection = streamedAs(node);
  const item =
    typeof collection !== 'object' ? node : collection.kind === 'array' ? collection.element : collection.value;
  for (const each of new Set([node, item])) {
    validatorFor(each);
    for (const builds of [true, false]) builderFor(each, builds)?.count(Number.POSITIVE_INFINITY);
  }
}
