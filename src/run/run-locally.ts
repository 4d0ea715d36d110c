import { availableParallelism } from 'node:os';
import { mayCallUser } from '../compile/plan/split.js';
import { nameOf, STANDARD_STREAM } from './inputs/names.js';
import type { Report } from './outputs/report.js';
import { partSizer, type Splitting } from './parts/split.js';
import { type Prepared, prepare, type RunOptions, run } from './run.js';
import type { SchemaName } from './schemas/types.js';
import { comparesItems } from './types.js';

export interface Threading {
  /** Chosen by the schema and the size of the inputs if absent. */
  readonly threads?: number | undefined;
  readonly partBytes?: number | undefined;
}

// Starting a thread and warming up its code takes about as long as validating this much.
const BYTES_WORTH_A_THREAD = 96 * 1024 * 1024;
// V8 optimises each thread's code on a spare core. With none to spare, that time comes on top.
const BYTES_WORTH_THE_LAST_CORE = 192 * 1024 * 1024;
// Building an item and writing it anew takes about so many times as long as validating it.
const COST_OF_PARSED = 5;
const LARGEST_PART = 16 * 1024 * 1024;
// Smaller, because the valid items or the values of every part under way may have to wait in memory.
const LARGEST_KEPT_PART = 8 * 1024 * 1024;

function threadsWorthStarting({ inputs }: Prepared, { valid, parsed }: RunOptions): number {
  const total = inputs.reduce((sum, { size = 0 }) => sum + size, 0);
  const work = valid !== undefined && parsed ? COST_OF_PARSED * total : total;
  const cores = availableParallelism();
  return work >= cores * BYTES_WORTH_THE_LAST_CORE
    ? cores
    : Math.min(cores - 1, Math.floor(work / BYTES_WORTH_A_THREAD));
}

/** Tells whoever asked for threads why an input gets only one, unless there are files enough to keep them all busy. */
function explainer({ inputs }: Prepared, threads: number, { listener }: RunOptions): Splitting['leftWhole'] {
  const files = inputs.filter(({ size }) => size !== undefined);
  if (files.length >= threads) return undefined;
  return (input, reason) => {
    const name = input === STANDARD_STREAM ? 'Standard input' : nameOf(input);
    listener?.advised?.({ kind: 'threads', text: `${name} is read by one thread, since ${reason}` });
  };
}

/** Validates on this machine, with as many threads as are asked for or would help. */
export async function runLocally(
  name: SchemaName | undefined,
  options: RunOptions,
  { threads: wanted, partBytes }: Threading,
): Promise<Report> {
  const prepared = await prepare(name, options);
  const { schema, inputs } = prepared;
  const most = wanted ?? threadsWorthStarting(prepared, options);
  // A function of the user's may remember what it has seen, and each thread would have a memory of its own.
  const callsUser = most > 1 && mayCallUser(schema.node);
  if (most < 2 || (callsUser && wanted === undefined)) return run(prepared, options);
  const { ThreadPool } = await import('./threads/pool.js');
  const largest = options.valid === undefined && !comparesItems(options.limits) ? LARGEST_PART : LARGEST_KEPT_PART;
  const leftWhole = wanted === undefined ? undefined : explainer(prepared, wanted, options);
  const pool = new ThreadPool({
    threads: most,
    schema,
    usesMainThread: !callsUser,
    inputCount: inputs.length,
    partBytes: partSizer(4 * most, largest, partBytes),
    leftWhole,
    leavesSmallInputs: !leftWhole && partBytes === undefined,
  });
  try {
    return await run(prepared, options, pool);
  } finally {
    await pool.close();
  }
}
