// What a path leads to in the type of a document, and what is left of that type without it.
import type { PathKey } from '../../schema/issues.js';

export type DocumentPath = string | readonly PathKey[];

type Split<Path extends string> = Path extends `${infer First}.${infer Rest}` ? [First, ...Split<Rest>] : [Path];

/** A path that is not known to the letter has no steps, and leads to `unknown`. */
export type StepsOf<Path extends DocumentPath> = string extends Path ? never : Path extends string ? Split<Path> : Path;

type Under<Value, Step> = Step extends '*'
  ? Value extends readonly (infer Element)[]
    ? Element
    : Value[keyof Value]
  : Step extends keyof Value
    ? Value[Step]
    : unknown;

export type At<Value, Steps> = [Steps] extends [never]
  ? unknown
  : Steps extends readonly [infer First, ...infer Rest]
    ? At<unknown extends Value ? unknown : Under<NonNullable<Value>, First>, Rest>
    : Steps extends readonly []
      ? unknown extends Value
        ? unknown
        : NonNullable<Value>
      : unknown;

export type Without<Value, Steps> = [Steps] extends [never]
  ? unknown
  : Value extends object
    ? Steps extends readonly [infer Last]
      ? { [Key in keyof Value as Last extends '*' | `${Key & PathKey}` | Key ? never : Key]: Value[Key] }
      : Steps extends readonly [infer First, ...infer Rest]
        ? { [Key in keyof Value]: First extends '*' | Key ? Without<Value[Key], Rest> : Value[Key] }
        : unknown
    : Value;
