import { UsageError } from '../../node/usage-error.js';
import { isUrl, STANDARD_STREAM } from '../inputs/names.js';
import { identityOf } from './identity.js';
import { Output } from './output.js';

export interface Outputs {
  readonly valid: Output | undefined;
  readonly rejects: Output | undefined;
}

type Names = { readonly [Which in keyof Outputs]?: string | undefined };

const OTHER_FORMAT =
  /\.([ctp]sv|tab|parquet|pq|avro|orc|arrows?|feather|ipc|xls[xmb]?|ods|xml|html?|ya?ml|toml|sql|sqlite3?|db|duckdb|bson|cbor|msgpack|pb|pkl|pickle|h5|hdf5)(\.gz(ip)?)?$/i;

/** One for each output whose name promises a format that is not written. */
export function outputWarnings({ valid, rejects }: Names): string[] {
  return [valid, rejects].flatMap((name = '') => {
    // A URL is refused later, and may hold a secret.
    const ending = name.includes('://') ? undefined : OTHER_FORMAT.exec(name)?.[1];
    return ending ? [`${name} will hold NDJSON, one JSON value on each line. Nothing is converted to .${ending}`] : [];
  });
}

function refuseOverlap({ valid, rejects }: Names, read: readonly string[]): void {
  if (valid === undefined && rejects === undefined) return;
  const identities = [...new Set(read)]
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
