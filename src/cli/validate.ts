import { UsageError } from '../node/usage-error.js';
import { nameOf, STANDARD_STREAM } from '../run/inputs/names.js';
import { readPartSize, type SchemaOptions, schemaNameOf } from '../run/library-call.js';
import type { Report } from '../run/outputs/report.js';
import { ClosedPipe } from '../run/outputs/streams.js';
import type { Tolerance } from '../run/outputs/tolerance.js';
import type { RunOptions } from '../run/run.js';
import { runLocally } from '../run/run-locally.js';
import { UnloadableSchema } from '../run/schemas/schema-file.js';
import type { SchemaName } from '../run/schemas/types.js';
import { printable } from '../schema/text.js';
import { Exit, interruption } from './exit.js';
import { checkFlag, type InputFlags, readInputFlags } from './flags.js';
import { Reporter, type ReportKind } from './reporter.js';

export interface ValidateFlags extends InputFlags, SchemaOptions {
  valid?: string;
  parsed?: boolean;
  strict?: boolean;
  drift?: boolean;
  rejects?: string;
  tolerate?: Tolerance;
  report: ReportKind;
  quiet?: boolean;
  maxCollected: number;
  threads?: number;
  partSize?: string;
  redis?: string;
  queue?: string;
  root?: string;
}

function refuseConflicts({ valid, parsed, threads, redis, queue, root }: ValidateFlags): void {
  if (parsed && valid === undefined) throw new UsageError('--parsed says what --valid is to write; add --valid FILE');
  if (threads === 0) throw new UsageError('--threads must be at least 1');
  if (redis === undefined && (queue ?? root) !== undefined) throw new UsageError('--queue and --root go with --redis');
  if (redis !== undefined && threads !== undefined)
    throw new UsageError('With --redis the workers validate; leave out --threads');
  if (redis !== undefined && valid !== undefined) {
    throw new UsageError(
      '--valid cannot go with --redis, since the items do not pass through this machine. Use --rejects',
    );
  }
}

async function runAnywhere(
  name: SchemaName | undefined,
  options: RunOptions,
  flags: ValidateFlags,
  reporter: Reporter,
): Promise<Report> {
  const { threads, redis, queue, root } = flags;
  const partBytes = checkFlag(() => readPartSize('--part-size', flags.partSize));
  if (redis === undefined) return runLocally(name, options, { threads, partBytes });
  const { runOnCluster } = await import('../bullmq/cluster.js');
  return runOnCluster(name, options, { redis, queue, root, partBytes, notify: (message) => reporter.notify(message) });
}

const ORDER = 'The schema comes first, then the data';

/** For `validate` with one argument, which may well be the data. */
function withOrder(problem: string, specifier: string): string {
  const sentences = [problem.replace(/[.?]$/, ''), ...(problem.includes(ORDER) ? [] : [ORDER])];
  return `${sentences.join('. ')}. To check data with no schema, run: jsonweir check ${nameOf(specifier)}`;
}

/** Without a schema, this is `check`. */
export async function validate(specifier: string | undefined, given: string[], flags: ValidateFlags): Promise<void> {
  const { valid, parsed, rejects, strict, drift, tolerate: tolerance } = flags;
  refuseConflicts(flags);
  if (drift && specifier === undefined)
    throw new UsageError('--drift compares the data with a schema. Run: jsonweir validate SCHEMA INPUT --drift');
  const lone = given.length === 0 && specifier;
  if (lone && process.stdin.isTTY) throw new UsageError(withOrder('Name an input, or pipe one in', lone));
  const reading = readInputFlags(given, flags);
  const files = [valid, rejects].filter((name) => name !== undefined && name !== STANDARD_STREAM);
  const unwritten =
    files.length > 0 ? `${files.join(' and ')} ${files.length > 1 ? 'were' : 'was'} not written` : undefined;
  const reporter = new Reporter({
    isPiping: valid === STANDARD_STREAM || rejects === STANDARD_STREAM,
    kind: flags.report,
    isQuiet: flags.quiet,
    mostFaults: flags.maxCollected,
    path: flags.path,
    tolerance,
  });
  const signal = interruption(new UsageError(unwritten ? `Interrupted; ${unwritten}` : 'Interrupted'));
  const options = { ...reading, valid, parsed, rejects, strict, drift, tolerance, listener: reporter, signal };
  let isWritten = false;
  try {
    const schema = specifier === undefined ? undefined : schemaNameOf(specifier, flags);
    const report = await runAnywhere(schema, options, flags, reporter).finally(() => reporter.stop());
    isWritten = !reporter.hasSeenFailure;
    if (unwritten && !isWritten) console.error(printable(`jsonweir: ${unwritten}, since an input failed`));
    else if (tolerance && reporter.hasTooManyInvalid && files.includes(valid as string))
      reporter.warn(`${valid} was not written, since more items are invalid than --tolerate allows`);
    if (lone && report.bytes === 0 && report.items === 0) reporter.warn(withOrder('Standard input was empty', lone));
    await reporter.conclude(report);
  } catch (error) {
    if (lone && error instanceof UnloadableSchema) throw new UsageError(withOrder(error.message, lone));
    // Whoever closed the pipe has seen enough. The exit code tells what was found until then.
    if (!(error instanceof ClosedPipe)) throw error;
  }
  const isFailed = reporter.hasSeenFailure || (unwritten !== undefined && !isWritten);
  process.exitCode = isFailed ? Exit.Failed : reporter.hasTooManyInvalid ? Exit.Invalid : Exit.Valid;
}
