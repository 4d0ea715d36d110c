// What lets the types of a stream meet those of Zod 4, which is not imported.
import type { ValError } from '../../schema/error.js';

/** `z.output`, to the letter: only so can the compiler tell that the two are the same for a type parameter. */
// biome-ignore lint/suspicious/noExplicitAny: as in Zod. It is only a condition, and no value gets this type.
export type ZodOutput<S> = S extends { _zod: { output: any } } ? S['_zod']['output'] : unknown;

/**
 * Passes for an array of anything, and adds nothing to what is read from the array that it is intersected with: that one's
 * index of numbers comes before this one's of strings, and its methods come first.
 */
export type FitsAnyList = {
  [Key in keyof never[] as Key extends number ? string : Key]: Key extends typeof Symbol.iterator
    ? <T>() => T
    : never[][Key];
};

/** What `z.treeifyError` and its like ask of an error. They read only its issues, whose codes may also be ours. */
type ZodErrorTraits<Item> = {
  /** @deprecated Only for the compiler. */
  readonly type: Item;
  /** @deprecated Only for the compiler. */
  readonly _zod: { output: Item; def: never[] };
  readonly issues: FitsAnyList;
};

/** The error of an item that `S` has refused. */
export type ErrorUnder<S, Item> = ValError & (S extends { _zod: object } ? ZodErrorTraits<Item> : unknown);
