import { open, realpath, stat } from 'node:fs/promises';
import { relative } from 'node:path';
import { linesIn } from '../node/ranges.js';
import { reasonOf, UsageError } from '../node/usage-error.js';
import { isUrl, nameOf, STANDARD_STREAM } from '../node/validation/input.js';
import { readPart } from '../node/validation/read-part.js';
import type { Report } from '../node/validation/report.js';
import { type Order, run } from '../node/validation/run.js';
import { type Batches, failedBatch, type Workers } from '../node/validation/schedule.js';
import { type LoadedSchema, loadSchema, type SchemaName } from '../node/validation/schema-file.js';
import { partSizer } from '../node/validation/split.js';
import { storedText } from '../node/validation/stored-issues.js';
import type { Batch, Part } from '../node/validation/types.js';
import { ignore } from '../stream/source/input.js';
import { connect, DEFAULT_QUEUE } from './connection.js';
import { FailedJob, Jobs } from './jobs.js';
import { digestOf, PROTOCOL, stampOf } from './protocol.js';
import { isInside } from './serve-part.js';

export interface Cluster {
  readonly redis: string;
  readonly queue?: string | undefined;
  /** Where the workers' root is on this machine, if that is another path. */
  readonly root?: string | undefined;
  readonly partBytes?: number | undefined;
  readonly notify?: ((message: string) => void) | undefined;
}

const LARGEST_PART = 64 * 1024 * 1024;
const FEWEST_PARTS = 16;
// Results wait in Redis until all earlier ones are merged. This is also the most workers that one run can keep busy.
const PARTS_UNDER_WAY = 256;
const TEXT_PER_BATCH = 4 * 1024 * 1024;

type SharedFile = { path: string; stamp: string };

async function sharedFile(input: string, root: string | undefined): Promise<SharedFile> {
  try {
    const stats = input === STANDARD_STREAM || isUrl(input) ? undefined : await stat(input);
    if (!stats?.isFile()) throw new Error('Workers can read only regular files, on storage that they share');
    const [path, base] = await Promise.all([realpath(input), root && realpath(root)]);
    if (base && !isInside(base, path)) throw new Error(`It is outside the root ${root}`);
    return { path: base ? relative(base, path) : path, stamp: stampOf(stats) };
  } catch (cause) {
    throw new UsageError(`Cannot submit ${nameOf(input)}: ${reasonOf(cause)}`, { cause });
  }
}

/** Results do not carry the items' text, so it is read here, a bounded amount at a time. */
async function* withText(batch: Batch, { input, range }: Part): AsyncGenerator<Batch, void> {
  const file = await open(input);
  try {
    const { start } = await linesIn(file, range as NonNullable<Part['range']>);
    let early: Batch = { ...batch, items: 0, rejects: [], ending: undefined };
    let handedOver = 0;
    let size = 0;
    for (const reject of batch.rejects) {
      const { buffer } = await file.read(Buffer.alloc(reject.length), 0, reject.length, start + reject.offset);
      early.rejects.push({ ...reject, ...storedText(buffer, undefined) });
      size += reject.length;
      if (size < TEXT_PER_BATCH) continue;
      yield { ...early, items: reject.index + 1 - handedOver };
      [early, handedOver, size] = [{ ...early, rejects: [] }, reject.index + 1, 0];
    }
    yield { ...batch, items: batch.items - handedOver, rejects: early.rejects };
  } finally {
    await file.close();
  }
}

class RemoteWorkers implements Workers {
  readonly capacity = PARTS_UNDER_WAY;
  readonly #digest: string;

  constructor(
    private readonly jobs: Jobs,
    private readonly schema: LoadedSchema,
    private readonly files: ReadonlyMap<string, SharedFile>,
    readonly partBytes: Workers['partBytes'],
  ) {
    this.#digest = digestOf(schema);
  }

  start(part: Part, signal: AbortSignal): Batches {
    const { range, format, limits } = part;
    const file = this.files.get(part.input) as SharedFile;
    const added = this.jobs.add({ protocol: PROTOCOL, digest: this.#digest, ...file, range, format, limits });
    added.catch(ignore);
    signal.addEventListener('abort', () => added.then((id) => this.jobs.remove(id)).catch(ignore));
    return this.#results(added, part, file, signal);
  }

  async *#results(
    added: Promise<string>,
    part: Part,
    { stamp }: SharedFile,
    signal: AbortSignal,
  ): AsyncGenerator<Batch, void> {
    try {
      const { batch } = await this.jobs.take(await added, signal);
      if (batch && (!part.keepsRejectText || batch.rejects.length === 0)) return yield batch;
      if (stampOf(await stat(part.input)) !== stamp) throw new FailedJob('The file has changed since it was submitted');
      // Only a range's offsets are those of the file; in gzip, say, the text can be had only by reading it all again.
      yield* batch && part.range ? withText(batch, part) : readPart(this.schema.node, part, false, signal);
    } catch (error) {
      if (!(error instanceof FailedJob)) throw error;
      yield failedBatch({ code: 'worker_failed', message: error.message });
    }
  }
}

/** Has the parts validated by the workers of a queue, and merges them as a local run does. */
export async function runOnCluster(name: SchemaName, order: Order, cluster: Cluster): Promise<Report> {
  const schema = await loadSchema(name);
  const files = new Map<string, SharedFile>();
  for (const input of order.inputs) files.set(input, await sharedFile(input, cluster.root));
  const jobs = new Jobs(await connect(cluster.redis), cluster.queue ?? DEFAULT_QUEUE, cluster.notify ?? ignore);
  try {
    return await run(
      schema,
      order,
      new RemoteWorkers(jobs, schema, files, partSizer(FEWEST_PARTS, LARGEST_PART, cluster.partBytes)),
    );
  } finally {
    await jobs.close();
  }
}
