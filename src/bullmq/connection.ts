import { isIP } from 'node:net';
import type * as BullMQ from 'bullmq';
import type { Redis } from 'ioredis';
import { codeOf, reasonOf, UsageError } from '../node/usage-error.js';

const CONNECT_TIMEOUT = 5000;
const RECONNECT_DELAY = 500;

export interface Connection {
  readonly bullmq: typeof BullMQ;
  readonly redis: Redis;
  /** For messages: without the password. */
  readonly address: string;
}

export function queueNamed(name: unknown = 'jsonweir'): string {
  if (typeof name === 'string' && /^[^:]+$/.test(name)) return name;
  throw new UsageError("A queue's name must not be empty or hold a colon");
}

/** Workers keep this key alive. Redis's own list of clients covers all databases, and is closed to most users. */
export const presenceKey = (queue: string): string => `bull:${queue}:jsonweir-worker`;

/** Redis's reason, without the script and the arguments, a password among them, that ioredis adds. */
export function refusalOf(error: unknown): string {
  return reasonOf(error)
    .split('\n')[0]
    .replace(/^ERR Error running script .*?: (@user_script:\s*\d+: )*-?| script: \w+, on .*/g, '')
    .trim();
}

/**
 * A Redis Cluster runs a script only if its keys lie in one slot, and only on the node that has that slot. Asking for
 * two of the queue's keys finds that out before a worker starts to fail at every step.
 */
async function refuseScatteredQueue(redis: Redis, queue: string, address: string): Promise<void> {
  const refusal = await redis.exists(`bull:${queue}:wait`, presenceKey(queue)).then(() => '', refusalOf);
  const cluster = `Redis at ${address} is a cluster`;
  if (refusal.startsWith('CROSSSLOT')) {
    const tagged = `{${queue.replace(/[{}]/g, '') || 'jsonweir'}}`;
    throw new UsageError(
      `${cluster}, which needs the queue's keys in one slot (CROSSSLOT). Put the name in braces, for the workers too: --queue '${tagged}'`,
    );
  }
  const [, node] = /^MOVED \d+ (\S+)/.exec(refusal) ?? [];
  if (node)
    throw new UsageError(`${cluster}, and the queue "${queue}" is on its node ${node}. Name that node in --redis`);
}

async function loadPeers(): Promise<[typeof BullMQ, { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (cause) {
    if (!codeOf(cause)?.endsWith('MODULE_NOT_FOUND')) throw cause;
    throw new UsageError('Validating across machines needs BullMQ and its Redis client: npm install bullmq ioredis', {
      cause,
    });
  }
}

/** Fails at once if Redis is not there. Once connected it reconnects, and commands wait for that. */
export async function connect(url: string, queue: string): Promise<Connection> {
  if (typeof url !== 'string' || !/^rediss?:\/\//.test(url) || !URL.canParse(url)) {
    throw new UsageError(
      'Redis must be named by a URL, such as redis://127.0.0.1:6379. In a password, percent-encode / ? # and %',
    );
  }
  const { host: address, hostname, protocol, pathname } = new URL(url);
  if (!/^\/?\d*$/.test(pathname))
    throw new UsageError('The path of a Redis URL must be the number of a database, as in /1');
  const [bullmq, { Redis }] = await loadPeers();
  let hasConnected = false;
  let lastError: unknown;
  const redis = new Redis(url, {
    lazyConnect: true,
    // That check needs INFO, which a user without @dangerous may not call.
    enableReadyCheck: false,
    // Hosted services tell their tenants apart by this name.
    ...(protocol === 'rediss:' && !isIP(hostname.replace(/^\[|\]$/g, '')) && { tls: { servername: hostname } }),
    maxRetriesPerRequest: null,
    retryStrategy: () => (hasConnected ? RECONNECT_DELAY : null),
  });
  redis.on('error', (error) => {
    lastError = error;
  });
  const greet = async (): Promise<void> => {
    await redis.connect();
    // ioredis goes on in database 0 if it cannot have the one that was named.
    await (redis.options.db ? redis.select(redis.options.db) : redis.ping());
    await refuseScatteredQueue(redis, queue, address);
  };
  try {
    await within(CONNECT_TIMEOUT, greet(), () => new Error('it does not answer'));
  } catch (error) {
    redis.disconnect();
    if (error instanceof UsageError) throw error;
    const cause = lastError ?? error;
    if (cause instanceof Error && cause.name === 'ReplyError')
      throw new UsageError(`Redis at ${address} refuses: ${refusalOf(cause)}`);
    throw new UsageError(`Cannot reach Redis at ${address}: ${reasonOf(cause)}`, { cause });
  }
  hasConnected = true;
  return { bullmq, redis, address };
}

export async function within<T>(milliseconds: number, work: Promise<T>, late: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(late()), milliseconds);
  });
  return Promise.race([work, deadline]).finally(() => clearTimeout(timer));
}
