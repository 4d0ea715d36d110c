import type * as BullMQ from 'bullmq';
import type { Redis } from 'ioredis';
import { codeOf, reasonOf, UsageError } from '../node/usage-error.js';

export const DEFAULT_QUEUE = 'jsonweir';
const CONNECT_TIMEOUT = 5000;
const RECONNECT_DELAY = 500;

export interface Connection {
  readonly bullmq: typeof BullMQ;
  readonly redis: Redis;
  /** For messages: without the password. */
  readonly address: string;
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
export async function connect(url: string): Promise<Connection> {
  if (typeof url !== 'string' || !/^rediss?:\/\//.test(url) || !URL.canParse(url)) {
    throw new UsageError(
      'Redis must be named by a URL, such as redis://127.0.0.1:6379. In a password, percent-encode / ? # and %',
    );
  }
  const [bullmq, { Redis }] = await loadPeers();
  const address = new URL(url).host;
  let hasConnected = false;
  let lastError: unknown;
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (hasConnected ? RECONNECT_DELAY : null),
  });
  redis.on('error', (error) => {
    lastError = error;
  });
  try {
    await within(CONNECT_TIMEOUT, redis.connect(), () => new Error('it does not answer'));
  } catch (error) {
    redis.disconnect();
    throw new UsageError(`Cannot reach Redis at ${address}: ${reasonOf(lastError ?? error)}`, {
      cause: lastError ?? error,
    });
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
