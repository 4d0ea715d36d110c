// Finishes a union or a `catch`, of which the tape's reader has left a `Chosen`.
import { type Chosen, GIVE_BACK } from '../schema/signals.js';
import { once } from '../schema/values.js';
import { isJson } from './shortcut.js';

/** How one library runs an option. */
export interface OptionRunner<S, Result, Context> {
  run(option: S, value: unknown, context: Context): Result;
  passes(result: Result): boolean;
  /** A stand-in that gives the `earlier` result, or runs the option if there is none. */
  repeating(option: S, earlier: () => Result | undefined): S;
}

function hasChanged(chosen: Chosen): boolean {
  const { input, text } = chosen;
  if (typeof input !== 'object' || input === null) return false;
  if (text === undefined || !isJson(input)) return true;
  const now = JSON.stringify(input);
  return now !== text && now !== JSON.stringify(chosen.original);
}

/**
 * Runs the options that call the user, in their order, and gives the result of the first that passes. If none does, the
 * schema that `around` makes of the options decides, and in it those options only repeat their results.
 */
export function choiceFinisher<S, Result, Context>(
  { run, passes, repeating }: OptionRunner<S, Result, Context>,
  options: readonly S[],
  rests: readonly S[],
  around: (options: S[]) => S,
): (chosen: Chosen, context: Context) => Result {
  let current: readonly Result[] = [];
  const whole = once(() => around(options.map((option, index) => repeating(option, () => current[index]))));

  const decide = (chosen: Chosen, results: readonly Result[], context: Context): Result => {
    // A function of a later option may start another stream of the same schema.
    const outer = current;
    current = results;
    try {
      const result = run(whole(), chosen.input, context);
      if (passes(result)) chosen.habit.readsOn = true;
      return result;
    } finally {
      current = outer;
    }
  };

  return (chosen, context) => {
    const { turns, gaps } = chosen;
    for (let index = 0; index < gaps.length; index++) gaps[index].call?.(context as never);
    const results: Result[] = [];
    for (let turn = 0; turn < turns.length; turn++) {
      const { option, value } = turns[turn];
      const isBuilt = value !== GIVE_BACK;
      const result = isBuilt ? run(rests[option], value, context) : run(options[option], chosen.input, context);
      if (passes(result)) return result;
      results[option] = result;
      if (isBuilt || !hasChanged(chosen)) continue;
      // Only the options after it are to see the change, and those before it that have not run call nothing.
      for (let earlier = 0; earlier < option; earlier++)
        results[earlier] ??= run(options[earlier], chosen.original, context);
      break;
    }
    return decide(chosen, results, context);
  };
}
