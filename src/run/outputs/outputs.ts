import { existsSync } from 'node:fs';
import { unlink } from 'node:fs/promises';
import { UsageError } from '../../node/usage-error.js';
import { ignore } from '../../schema/values.js';
import { isUrl, STANDARD_STREAM } from '../inputs/names.js';
import { identityOf } from './identity.js';
import type { Listener } from './listener.js';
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

const identitiesOf = (read: readonly string[]): (string | undefined)[] =>
  [...new Set(read)].filter((input) => !isUrl(input)).map((input) => identityOf(input === STANDARD_STREAM ? 0 : input));

function refuseOverlap({ valid, rejects }: Names, read: readonly string[]): void {
  if (valid === undefined && rejects === undefined) return;
  const identities = identitiesOf(read);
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

/** Where the rejects go if the run fails. Nowhere, if the run itself reads or writes a file of that name. */
function partialNameOf({ valid, rejects }: Names, read: readonly string[]): string | undefined {
  if (rejects === undefined) return undefined;
  const name = `${rejects}.partial`;
  const identity = identityOf(name);
  const inUse = [
    ...(existsSync(name) ? identitiesOf(read) : []),
    valid && identityOf(valid === STANDARD_STREAM ? 1 : valid),
  ];
  return identity === undefined || inUse.includes(identity) ? undefined : name;
}

/** Runs `work` with the outputs open. Only if it ends well do those that its result has `earned` replace their files. */
export async function withOutputs<T>(
  options: Names & { readonly signal?: AbortSignal | undefined; readonly listener?: Listener | undefined },
  read: readonly string[],
  work: (outputs: Outputs) => Promise<T>,
  earned: (result: T) => readonly (keyof Outputs)[],
): Promise<T> {
  refuseOverlap(options, read);
  const partial = partialNameOf(options, read);
  const [valid, rejects] = [options.valid, options.rejects].map((name) =>
    name === undefined ? undefined : new Output(name),
  );
  const outputs = { valid, rejects };
  const tidy = (): void => {
    // First, since on a full disk this makes room for the rejects.
    valid?.discard();
    if (partial && rejects?.salvage(partial)) options.listener?.keptPartial?.(partial);
    rejects?.discard();
  };
  process.on('exit', tidy);
  try {
    for (const output of [valid, rejects]) await output?.open(options.signal);
    const result = await work(outputs);
    const whole = earned(result).flatMap((which) => outputs[which] ?? []);
    for (const output of whole) await output.close();
    const [first, second] = whole.reverse();
    first?.publish(second && (() => second.publish(undefined)));
    if (partial && rejects?.isPublished) await unlink(partial).catch(ignore);
    return result;
  } finally {
    process.off('exit', tidy);
    tidy();
  }
}
