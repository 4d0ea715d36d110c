import { type Scanner, sharedScanner } from '../scan/scanner.js';
import { ANY_VALUE, type PackedShape, pack } from '../scan/shape.js';
import type { Tape } from '../scan/tape.js';
import { acceleration, GIVE_BACK, type ValueShortcut } from '../schema/acceleration.js';
import { parserOf } from '../schema/interpret/interpreter.js';
import type { Parser } from '../schema/interpret/run.js';
import { type Node, streamedAs, UNKNOWN } from '../schema/node.js';
import { ignore, once } from '../schema/values.js';
import { builderEntry } from './emit/builder.js';
import { js } from './emit/code.js';
import { Program } from './emit/program.js';
import { validatorEntry } from './emit/validator.js';
import { contains, EndlessSchema } from './plan/graph.js';
import { Places } from './plan/places.js';
import { splitSchema } from './plan/split.js';
import { isInterpretedWhole, readsSpelling } from './plan/traits.js';

/** Gives the item in a slot, GIVE_BACK or INVALID. */
export type Build = (slot: number) => unknown;

/** How the items of one schema come off the tape. */
export interface ItemBuilder {
  readonly scanner: Scanner;
  readonly shape: PackedShape;
  /** For the tape of `scanner`. */
  readonly build: Build;
  /** For another tape, if code can still be generated. */
  buildOn(tape: Tape): Build | undefined;
  /** What is left to be interpreted on what `build` gave. */
  readonly rest: Parser | undefined;
  /** False if that is the whole schema. */
  readonly isCompiled: boolean;
}

// Once refused, code generation stays so: a CSP does not change, and a Worker's start-up does not come back.
let refused = false;

function mayGenerate(): boolean {
  if (refused) return false;
  try {
    new Function('');
    return true;
  } catch {
    refused = true;
    return false;
  }
}

function generator<Made>(isJson: boolean, make: (pure: Node, rest: Parser | undefined) => Made | undefined) {
  const made = new WeakMap<Node, Made | undefined>();
  const generate = (node: Node): Made | undefined => {
    try {
      const { pure, rest } = splitSchema(node, isJson);
      if (rest === node && node !== UNKNOWN) return undefined;
      return make(pure, rest === UNKNOWN ? undefined : parserOf(rest));
    } catch (error) {
      // A schema without end, or too deep or large for the engine, can still be interpreted. So can one whose
      // `v.lazy` names a constant that is not yet set.
      if ([EndlessSchema, RangeError, ReferenceError].some((Class) => error instanceof Class)) return undefined;
      throw error;
    }
  };
  return (node: Node, mayMake = true): Made | undefined => {
    if (!acceleration.enabled) return undefined;
    if (mayMake && !made.has(node) && mayGenerate()) made.set(node, generate(node));
    return made.get(node);
  };
}

/** Gives nothing where the schema has to be interpreted. */
export const validatorFor: (node: Node, mayMake?: boolean) => ValueShortcut | undefined = generator(
  false,
  (pure, rest) => {
    if (pure.kind === 'foreign') return undefined;
    const program = new Program();
    return { read: program.link<ValueShortcut['read']>(validatorEntry(program, pure))(), rest };
  },
);

/** For what `JSON.parse` has made of an item. It cannot see how a number was written. */
export function parsedValidatorFor(node: Node): ValueShortcut | undefined {
  const validator = validatorFor(node);
  return validator && !contains(node, readsSpelling) ? validator : undefined;
}

function generateBuilder(pure: Node, rest: Parser | undefined, builds: boolean): ItemBuilder | undefined {
  const scanner = sharedScanner(true);
  if (!scanner || isInterpretedWhole(pure)) return undefined;
  const program = new Program();
  const root = new Places().of([pure]);
  const entry = builderEntry(program, pure, root, builds);
  const build = program.link<Build>(entry)(scanner.tape);
  // A copy with another text, because V8 treats the tape as a constant only in a function that has been made once.
  const copy = once(() => (mayGenerate() ? program.link<Build>(js`${entry}\n// For large items.`) : undefined));
  const others = new WeakMap<Tape, Build | undefined>();
  const buildOn = (tape: Tape): Build | undefined => {
    if (!others.has(tape)) others.set(tape, copy()?.(tape));
    return others.get(tape);
  };
  return { scanner, shape: pack(root.shape), build, buildOn, rest, isCompiled: true };
}

const generatedBuilder = generator(true, (pure, rest) => generateBuilder(pure, rest, true));
const generatedChecker = generator(true, (pure, rest) => generateBuilder(pure, rest, rest !== undefined));

const anyValue = once(() => pack(ANY_VALUE));

function valueBuilder(tape: Tape): Build {
  return (slot) => {
    try {
      return tape.value(slot);
    } catch {
      // The stack is full, or an inherited name is frozen.
      return GIVE_BACK;
    }
  };
}

/** Unless it `builds`, it makes only what the user's functions need to see. Gives nothing where there is no scanner. */
export function builderFor(node: Node, builds: boolean): ItemBuilder | undefined {
  const generated = (builds ? generatedBuilder : generatedChecker)(node);
  const scanner = acceleration.enabled && !generated ? sharedScanner(mayGenerate()) : undefined;
  if (!scanner) return generated;
  // The tape gives the values faster than `JSON.parse`, even for a schema that is interpreted.
  const build = valueBuilder(scanner.tape);
  return { scanner, shape: anyValue(), build, buildOn: valueBuilder, rest: parserOf(node), isCompiled: false };
}

/** For items of which only the ends matter. A shape that names the keys takes the scanner through them fastest. */
export function skipperFor(node: Node): ItemBuilder | undefined {
  const checker = builderFor(node, false);
  return checker && { ...checker, build: ignore, buildOn: () => ignore };
}

/** Generates all that `node` may need later: as a value, as an item, and as a streamed collection. */
export function compileAll(node: Node): void {
  const collection = streamedAs(node);
  const item =
    typeof collection !== 'object' ? node : collection.kind === 'array' ? collection.element : collection.value;
  for (const each of new Set([node, item])) {
    validatorFor(each);
    for (const builds of [true, false]) {
      const builder = builderFor(each, builds);
      builder?.buildOn(builder.scanner.tape);
    }
  }
}
