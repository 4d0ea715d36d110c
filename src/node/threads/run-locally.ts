import { availableParallelism } from 'node:os';
import type { Report } from '../validation/report.js';
import { type Order, run, wholeInputs } from '../validation/run.js';
import { loadSchema, type SchemaName } from '../validation/schema-file.js';
import { canSplit, partSizer, sizeOf } from '../validation/split.js';

export interface Threading {
  /** Chosen by the size of the inputs if absent. */
  readonly threads?: number | undefined;
  readonly partBytes?: number | undefined;
}

// Starting a thread and warming up its code takes about as long as validating this much.
const BYTES_WORTH_A_THREAD = 128 * 1024 * 1024;
const LARGEST_PART = 32 * 1024 * 1024;
// Smaller, because the valid items of every part under way may have to wait in memory.
const LARGEST_KEPT_PART = 8 * 1024 * 1024;

async function threadsFor(order: Order, wanted: number | undefined): Promise<number> {
  const sizes = (await Promise.all(order.inputs.map(sizeOf))).filter((size) => size !== undefined);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const threads = wanted ?? Math.min(availableParallelism(), Math.floor(total / BYTES_WORTH_A_THREAD));
  if (threads < 2 || sizes.length === 0) return 1;
  const splits = await Promise.all(wholeInputs(order).slice(0, threads).map(canSplit));
  return splits.includes(true) ? threads : Math.min(threads, sizes.length);
}

/** Validates on this machine, with as many threads as are asked for or would help. */
export async function runLocally(
  name: SchemaName,
  order: Order,
  { threads: wanted, partBytes }: Threading,
): Promise<Report> {
  const threads = await threadsFor(order, wanted);
  if (threads === 1) return run(await loadSchema(name), order);
  const { ThreadPool } = await import('./pool.js');
  const largest = order.valid === undefined ? LARGEST_PART : LARGEST_KEPT_PART;
  // The threads start up while the schema is loaded here.
  const pool = new ThreadPool(threads, name, partSizer(4 * threads, largest, partBytes));
  try {
    const schema = await loadSchema(name);
    return await run(schema, order, (await pool.isUsable) ? pool : undefined);
  } finally {
    await pool.close();
  }
}
