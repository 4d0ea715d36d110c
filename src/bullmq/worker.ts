import { realpath, stat } from 'node:fs/promises';
import { reasonOf, UsageError } from '../node/usage-error.js';
import { type SchemaOptions, schemaNameOf } from '../run/library-call.js';
import { loadSchema } from '../run/schemas/schema-file.js';
import { refuseUnknownOptions } from '../schema/options.js';
import { connect, presenceKey, queueNamed, refusalOf } from './connection.js';
import { digestOf, type JobData, type JobResult } from './protocol.js';
import { Refusal, servePart } from './serve-part.js';

export interface WorkerOptions extends SchemaOptions {
  /** A `redis:` or `rediss:` URL. */
  redis: string;
  /** The schema's file, as for `validateFile`. Jobs for any other schema are refused. Those of `jsonweir check` need none. */
  schema?: string | URL | undefined;
  /** The folder that holds the files. Paths outside it are refused. */
  root: string;
  /** Default `'jsonweir'`. Use one queue for each schema. */
  queue?: string | undefined;
  /** Hears of each part that is begun, done or refused, and of trouble with Redis. */
  log?: ((message: string) => void) | undefined;
}

export interface PartWorker {
  /** Finishes the part under way, and disconnects. */
  close(): Promise<void>;
}

// A worker renews its lock between chunks. When one dies, its part goes to another within the sum of these two.
const LOCK_DURATION = 10_000;
const STALL_CHECK_INTERVAL = 2500;
const MOST_DEATHS_PER_PART = 3;
const PRESENCE_INTERVAL = 1000;

async function realFolder(root: string): Promise<string> {
  try {
    if ((await stat(root)).isDirectory()) return await realpath(root);
    throw new Error('It is not a folder');
  } catch (cause) {
    throw new UsageError(`Cannot use the root ${root}: ${reasonOf(cause)}`, { cause });
  }
}

/** Serves parts, one at a time, until it is closed. Start one process for each core. */
export async function startWorker(options: WorkerOptions): Promise<PartWorker> {
  const { redis: url, schema, root, log = () => {} } = options;
  refuseUnknownOptions(options, ['redis', 'schema', 'root', 'queue', 'formats', 'dialect', 'ref', 'log']);
  const queue = queueNamed(options.queue);
  const loaded = await loadSchema(schema === undefined ? undefined : schemaNameOf(schema, options));
  const service = { item: loaded.node, digest: digestOf(loaded), root: await realFolder(root) };
  const { bullmq, redis, address } = await connect(url, queue);

  const serve = async ({ data }: { data: JobData }): Promise<JobResult> => {
    const name = `${data.path} from byte ${data.range?.start ?? 0}`;
    log(`Began ${name}`);
    try {
      const result = await servePart(data, service);
      log(`Finished ${name}`);
      return result;
    } catch (error) {
      const message = `A worker ${error instanceof Refusal ? 'refused the part' : 'failed'}: ${reasonOf(error)}`;
      log(`${message} (${name})`);
      throw error instanceof Refusal ? new bullmq.UnrecoverableError(message) : new Error(message);
    }
  };
  const worker = new bullmq.Worker(queue, serve, {
    connection: redis,
    skipVersionCheck: true,
    lockDuration: LOCK_DURATION,
    stalledInterval: STALL_CHECK_INTERVAL,
    maxStalledCount: MOST_DEATHS_PER_PART,
  });
  // While Redis is away, every attempt to reconnect fails in the same way.
  let lastTrouble = '';
  const noteTrouble = (error: unknown): void => {
    if (refusalOf(error) !== lastTrouble)
      log(`The worker has trouble with Redis at ${address}, and keeps trying: ${refusalOf(error)}`);
    lastTrouble = refusalOf(error);
  };
  worker.on('error', noteTrouble);
  redis.on('ready', () => {
    if (lastTrouble !== '') log(`Redis at ${address} answers again`);
    lastTrouble = '';
  });
  await worker.waitUntilReady();
  const showPresence = (): unknown =>
    redis.status === 'ready' && redis.set(presenceKey(queue), '', 'PX', 3 * PRESENCE_INTERVAL).catch(noteTrouble);
  await showPresence();
  const timer = setInterval(showPresence, PRESENCE_INTERVAL);
  log(`Serving ${service.root} on the queue "${queue}" at ${address}`);
  return {
    close: () =>
      worker.close().finally(() => {
        clearInterval(timer);
        redis.disconnect();
      }),
  };
}
