// What stands in the place of a value, to tell the next step what is left to do.
import type { Gap } from './gaps.js';

/** What a reader of the tape, or generated code, returns when it leaves a value to the interpreter. */
export const GIVE_BACK = Symbol('give back');

/** What the builder returns for an item that it knows to be invalid. Only the interpreter can say why. */
export const INVALID = Symbol('invalid');

/** Stands for a valid item that has not been made, since nobody wants it, or since its text says just what it is. */
export const AS_WRITTEN = Symbol('as written');

/** Thrown by a schema that has met a promise which it had to know of beforehand. It wants its input again, as it came. */
export const START_AGAIN = Symbol('start again');

/** Likewise, by one that from now on can run only as a whole. */
export const START_WHOLE = Symbol('start whole');

export const startsAgain = (thrown: unknown): boolean => thrown === START_AGAIN || thrown === START_WHOLE;

/** An item from the tape on which functions of the user have yet to be called. */
export class Unfinished {
  constructor(readonly value: unknown) {}
}

/** An option that has to be run. `value` is what its pure half gave, or GIVE_BACK if it is to run whole on the input. */
export interface Turn {
  readonly option: number;
  readonly value: unknown;
}

/** What the tape's reader leaves in the place of a union or a `catch` that has functions of the user to call. */
export class Chosen {
  constructor(
    /** In their order. If none passes, the whole union is to run. */
    readonly turns: readonly Turn[],
    /** Of the options that have failed before those, if calls for missing keys are all that is left of them. */
    readonly gaps: readonly Gap[],
    /** Learned from the data: whether to read the options after one that only a function can still refuse. */
    readonly habit: { readsOn: boolean },
    private parsed: unknown,
    /** Of an object or an array. */
    readonly text: string | undefined,
  ) {}

  get input(): unknown {
    if (this.parsed === undefined) this.parsed = JSON.parse(this.text as string);
    return this.parsed;
  }

  /** The input as it came, whatever a function has done to `input`. */
  get original(): unknown {
    return this.text === undefined ? this.parsed : JSON.parse(this.text);
  }
}
