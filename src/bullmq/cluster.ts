import { fstatSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { relative } from 'node:path';
import { bytesAt, type StoredFile } from '../node/stored-file.js';
import { reasonOf, UsageError } from '../node/usage-error.js';
import { isUrl, nameOf, originOf, STANDARD_STREAM } from '../run/inputs/names.js';
import type { Report } from '../run/outputs/report.js';
import { readPart } from '../run/parts/read-part.js';
import { type Batches, failedBatch, type Workers } from '../run/parts/schedule.js';
import { partSizer } from '../run/parts/split.js';
import { storedText } from '../run/parts/stored-issues.js';
import { prepare, type RunOptions, run } from '../run/run.js';
import type { LoadedSchema, SchemaName } from '../run/schemas/types.js';
import { type Batch, comparesItems, type Part } from '../run/types.js';
import { cutRows } from '../run/unique/value-rows.js';
import { ignore } from '../schema/values.js';
import { connect, queueNamed } from './connection.js';
import { FailedJob, Jobs } from './jobs.js';
import { digestOf, PROTOCOL, portable, stampOf } from './protocol.js';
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
// Under `unique` a result has a row for each item, and the merging keeps up with fewer workers.
const LARGEST_LISTED_PART = 8 * 1024 * 1024;
const LISTED_PARTS_UNDER_WAY = 32;
const TEXT_PER_BATCH = 4 * 1024 * 1024;

/** The path by which the workers find an input. */
async function sharedPath(input: string, root: string | undefined): Promise<string> {
  try {
    const stats = input === STANDARD_STREAM || isUrl(input) ? undefined : await stat(input);
    if (!stats?.isFile()) throw new Error('Workers can read only regular files, on storage that they share');
    const [path, base] = await Promise.all([realpath(input), root && realpath(root)]);
    if (base && !isInside(base, path)) throw new Error(`It is outside the root ${root}`);
    return base ? relative(base, path) : path;
  } catch (cause) {
    throw new UsageError(`Cannot submit ${nameOf(input)}: ${reasonOf(cause)}`, { cause });
  }
}

/** Results do not carry the items' text, so it is read here, a bounded amount at a time. */
function* withText(batch: Batch, { fd }: StoredFile, start: number): Generator<Batch, void> {
  let early: Batch = { ...batch, items: 0, rejects: [], ending: undefined };
  let handedOver = 0;
  let { values } = batch;
  let size = 0;
  for (const reject of batch.rejects) {
    early.rejects.push({ ...reject, ...storedText(bytesAt(fd, start + reject.offset, reject.length), undefined) });
    size += reject.length;
    if (size < TEXT_PER_BATCH) continue;
    [early.values, values] = cutRows(values, reject.index);
    yield { ...early, items: reject.index + 1 - handedOver };
    [early, handedOver, size] = [{ ...early, rejects: [], drift: undefined }, reject.index + 1, 0];
  }
  yield { ...batch, items: batch.items - handedOver, values, rejects: early.rejects, drift: early.drift };
}

class RemoteWorkers implements Workers {
  readonly #digest: string | undefined;
  #excerptsMade = 0;

  constructor(
    private readonly jobs: Jobs,
    private readonly schema: LoadedSchema,
    private readonly paths: ReadonlyMap<string, string>,
    readonly partBytes: Workers['partBytes'],
    readonly capacity: number,
  ) {
    this.#digest = digestOf(schema);
  }

  start(part: Part, signal: AbortSignal): Batches | undefined {
    const { file, member, range, format, mayBeEmpty, locations, holds, strict, isCrlf, isDetected, driftAfter } = part;
    if (!file) return undefined;
    const job = {
      path: this.paths.get(originOf(part)) as string,
      stamp: stampOf(file),
      member,
      range,
      format,
      mayBeEmpty,
      locations,
      holds,
      strict,
      isCrlf,
      isDetected,
      driftAfter,
      ...portable(part.limits),
    };
    const added = this.jobs.add({ protocol: PROTOCOL, digest: this.#digest, ...job });
    added.catch(ignore);
    signal.addEventListener('abort', () => added.then((id) => this.jobs.remove(id)).catch(ignore));
    return this.#results(added, part, file, signal);
  }

  /** Excerpts quote the data, so they are made here, by validating again the few items that will be shown. */
  async #addExcerpts({ rejects }: Batch, part: Part, signal: AbortSignal): Promise<void> {
    const shown = rejects.slice(0, Math.max(0, part.excerpts - this.#excerptsMade));
    if (shown.length === 0) return;
    this.#excerptsMade += shown.length;
    const byIndex = new Map(shown.map((reject) => [reject.index, reject]));
    const limits = { ...part.limits, maxItems: shown[shown.length - 1].index + 1 - (part.limits.skipItems ?? 0) };
    for await (const again of readPart(
      this.schema.node,
      { ...part, limits, keepsRejectText: false, driftAfter: undefined },
      'batched',
      signal,
    )) {
      for (const { index, excerpts } of again.rejects) Object.assign(byIndex.get(index) ?? {}, { excerpts });
    }
  }

  async *#results(
    added: Promise<string>,
    part: Part,
    file: StoredFile,
    signal: AbortSignal,
  ): AsyncGenerator<Batch, void> {
    try {
      const { batch, values } = await this.jobs.take(await added, signal);
      if (batch && values) batch.values = Buffer.from(values, 'base64');
      if (batch && (part.range || !part.keepsRejectText)) await this.#addExcerpts(batch, part, signal);
      if (batch && (!part.keepsRejectText || batch.rejects.length === 0)) return yield batch;
      // Only a range's offsets are those of the file; in gzip, say, the text can be had only by reading it all again.
      const batches =
        batch && part.range
          ? withText(batch, file, part.range.start)
          : readPart(this.schema.node, part, 'batched', signal);
      for await (const each of batches) {
        if (stampOf(fstatSync(file.fd)) !== stampOf(file))
          throw new FailedJob('The file has changed since it was submitted');
        yield each;
      }
    } catch (error) {
      if (!(error instanceof FailedJob)) throw error;
      yield failedBatch({ code: 'worker_failed', message: error.message });
    }
  }
}

/** Has the parts validated by the workers of a queue, and merges them as a local run does. */
export async function runOnCluster(
  name: SchemaName | undefined,
  options: RunOptions,
  cluster: Cluster,
): Promise<Report> {
  const prepared = await prepare(name, options);
  const { schema, inputs } = prepared;
  const paths = new Map<string, string>();
  for (const origin of new Set(inputs.filter(({ failure }) => !failure).map(originOf)))
    paths.set(origin, await sharedPath(origin, cluster.root));
  const [largest, capacity] = comparesItems(options.limits)
    ? [LARGEST_LISTED_PART, LISTED_PARTS_UNDER_WAY]
    : [LARGEST_PART, PARTS_UNDER_WAY];
  const queue = queueNamed(cluster.queue);
  const jobs = new Jobs(await connect(cluster.redis, queue), queue, cluster.notify ?? ignore);
  try {
    return await run(
      prepared,
      options,
      new RemoteWorkers(jobs, schema, paths, partSizer(FEWEST_PARTS, largest, cluster.partBytes), capacity),
    );
  } finally {
    await jobs.close();
  }
}
