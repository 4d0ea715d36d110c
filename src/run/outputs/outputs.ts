import { UsageError } from '../../node/usage-error.js';
import { isUrl, STANDARD_STREAM } from '../inputs/names.js';
import { identityOf } from './identity.js';
import { Output } from './output.js';

export interface Outputs {
  readonly valid: Output | undefined;
  readonly rejects: Output | undefined;
}

type Names = { readonly [Which in keyof Outputs]?: string | undefined };

function refuseOverlap({ valid, rejects }: Names, read: readonly string[]): void {
  if (valid === undefined && rejects === undefined) return;
  const identities = read
    .filter((input) => !isUrl(input))
    .map((input) => identityOf(input === STANDARD_STREAM ? 0 : input));
  const [first, second] = [valid, rejects].map((name) => {
    const identity = name === undefined ? undefined : identityOf(name === STANDARD_STREAM ? 1 : name);
    if (identity === undefined || !identities.includes(identity)) return identity;
    throw new UsageError(
      `Refusing to write over ${name === STANDARD_STREAM ? 'standard output' : name}, which is also an input`,
    );
  });
  if ((valid === STANDARD_STREAM && rejects === valid) || (first !== undefined && first === second)) {
    throw new UsageError('The valid items and the rejects cannot go to the same place');
  }
}

/** Runs `work` with the outputs open. They replace their files only if it ends well and `isComplete` agrees. */
export async function withOutputs<T>(
  names: Names & { readonly signal?: AbortSignal | undefined },
  read: readonly string[],
  work: (outputs: Outputs) => Promise<T>,
  isComplete: (result: T) => boolean,
): Promise<T> {
  refuseOverlap(names, read);
  const [valid, rejects] = [names.valid, names.rejects].map((name) =>
    name === undefined ? undefined : new Output(name),
  );
  const all = [valid, rejects].filter((output) => output !== undefined);
  const discard = (): void => {
    for (const output of all) output.discard();
  };
  process.on('exit', discard);
  try {
    for (const output of all) await output.open(names.signal);
    const result = await work({ valid, rejects });
    if (isComplete(result)) {
      for (const output of all) await output.close();
      const [first, second] = all.reverse();
      first?.publish(second && (() => second.publish(undefined)));
    }
    return result;
  } finally {
    process.off('exit', discard);
    discard();
  }
}
