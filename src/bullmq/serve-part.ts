import { fstatSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { closeStored, openStored, type StoredFile } from '../node/stored-file.js';
import { reasonOf } from '../node/usage-error.js';
import { readPart } from '../run/parts/read-part.js';
import type { Batch, Part, Tally } from '../run/types.js';
import { type Node, UNKNOWN } from '../schema/node.js';
import { type JobData, type JobResult, limitsOf, PROTOCOL, stampOf } from './protocol.js';

/** A job that no retry can help. */
export class Refusal extends Error {}

export interface Service {
  readonly item: Node;
  readonly digest: string | undefined;
  /** Its real path. */
  readonly root: string;
}

const LARGEST_RESULT = 4 * 1024 * 1024;
const MOST_VALUE_BYTES = 16 * 1024 * 1024;
// Shared storage has bad moments, which another try, perhaps on another machine, may outlast.
const PASSING_ERRORS = /^E(IO|STALE|AGAIN|MFILE|NFILE|TIMEDOUT)$/;

export function isInside(root: string, path: string): boolean {
  const way = relative(root, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Whether a path is outside is said before whether it exists, so that jobs cannot be used to look around. */
async function fileFor({ path }: JobData, root: string): Promise<string> {
  const named = resolve(root, path);
  const outside = new Refusal(`${path} is outside its root`);
  const real = await realpath(named).catch((error) => {
    throw isInside(root, named) ? new Refusal(`it cannot open ${path}: ${reasonOf(error)}`) : outside;
  });
  if (!isInside(root, real)) throw outside;
  return real;
}

function assertUnchanged(file: StoredFile | undefined, { path, stamp }: JobData): asserts file {
  if (!file || stampOf(fstatSync(file.fd)) !== stamp) throw new Refusal(`${path} has changed since it was submitted`);
}

/** Validates the part that a job names, after making sure that it is what the submitter meant. */
export async function servePart(job: JobData, { item, digest, root }: Service): Promise<JobResult> {
  if (job.protocol !== PROTOCOL) throw new Refusal('it runs another version of jsonweir');
  if (job.digest !== undefined && job.digest !== digest)
    throw new Refusal(
      digest ? 'it serves another schema, or the same one with other flags for it' : 'it was started without a schema',
    );
  const input = await fileFor(job, root);
  const file = await openStored(input);
  try {
    assertUnchanged(file, job);
    const result = await validate(job.digest === undefined ? UNKNOWN : item, input, file, job);
    assertUnchanged(file, job);
    return result;
  } finally {
    if (file) await closeStored(file);
  }
}

const joined = (earlier: Tally | undefined, later: Tally): Tally => ({
  items: later.items,
  strays: [...(earlier?.strays ?? []), ...later.strays],
  declared: [...(earlier?.declared ?? []), ...later.declared],
  opaque: [...(earlier?.opaque ?? []), ...later.opaque],
});

async function validate(item: Node, input: string, file: StoredFile, job: JobData): Promise<JobResult> {
  const part: Part = {
    input: job.member ? `${input}/${job.member.name}` : input,
    file,
    member: job.member,
    range: job.range,
    format: job.format,
    limits: limitsOf(job),
    keepsValid: undefined,
    keepsRejectText: false,
    mayBeEmpty: job.mayBeEmpty,
    locations: job.locations,
    holds: job.holds,
    strict: job.strict,
    isCrlf: job.isCrlf,
    isDetected: job.isDetected,
    driftAfter: job.driftAfter,
    excerpts: 0,
  };
  let all: Batch = { format: undefined, items: 0, bytes: 0, rejects: [], transferred: 0 };
  let size = 0;
  const values: Uint8Array[] = [];
  let valueBytes = 0;
  for await (const batch of readPart(item, part, 'batched')) {
    size += JSON.stringify([batch.rejects, batch.drift]).length;
    valueBytes += batch.values?.length ?? 0;
    if (size > LARGEST_RESULT || valueBytes > MOST_VALUE_BYTES) return {};
    if (batch.values) values.push(batch.values.slice());
    const drift = batch.drift && joined(all.drift, batch.drift);
    all = {
      ...batch,
      values: undefined,
      drift,
      items: all.items + batch.items,
      rejects: all.rejects.concat(batch.rejects),
    };
  }
  const failure = all.ending?.failure;
  if (failure && PASSING_ERRORS.test(failure.code)) throw new Error(failure.message);
  return { batch: all, values: Buffer.concat(values).toString('base64') };
}
