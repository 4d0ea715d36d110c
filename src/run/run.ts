import { mayCallUser } from '../compile/plan/split.js';
import { Watch } from '../limits/watch.js';
import { ignore } from '../schema/values.js';
import type { Format } from '../stream/calls/formats.js';
import { readOptions } from '../stream/calls/options.js';
import { StreamFailure } from '../stream/errors.js';
import { expired } from '../stream/pump/limit-failures.js';
import { uniquePathsOf } from '../stream/unique/unique-values.js';
import { impliedFormat } from './detect/detect.js';
import { Changes } from './drift/changes.js';
import { InputFinder } from './inputs/expand.js';
import { nameOf, originOf } from './inputs/names.js';
import type { Listener } from './outputs/listener.js';
import { Merger } from './outputs/merger.js';
import { type Outputs, outputWarnings, withOutputs } from './outputs/outputs.js';
import { type FileReport, Problems, type Report, reportOf } from './outputs/report.js';
import { isTolerated, type Tolerance } from './outputs/tolerance.js';
import { failureOf } from './parts/failure.js';
import { type Pace, readPart } from './parts/read-part.js';
import { Schedule, type Workers } from './parts/schedule.js';
import { isSmall, SmallInputs } from './parts/small-inputs.js';
import { loadSchema } from './schemas/schema-file.js';
import type { LoadedSchema, SchemaName } from './schemas/types.js';
import { comparesItems, type Found, type Limits, type Part, WORK_OF_INPUT } from './types.js';
import { Duplicates } from './unique/duplicates.js';

const HELD_TO_SHOW = 4 * 1024 * 1024;

/** One validation of some inputs against one schema. */
export interface RunOptions {
  readonly inputs: readonly string[];
  readonly format: Format | undefined;
  readonly limits: Limits;
  readonly strict?: boolean | undefined;
  readonly drift?: boolean | undefined;
  readonly http?: Part['http'];
  readonly valid?: string | undefined;
  readonly parsed?: boolean | undefined;
  readonly rejects?: string | undefined;
  /** With more invalid items than this, `valid` is not written. */
  readonly tolerance?: Tolerance | undefined;
  /** Whether the listener wants the text of invalid items even without `rejects`. */
  readonly needsText?: boolean;
  readonly listener?: Listener | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Merges the parts of the next input. A failed part ends its input, and the run goes on with the next. */
async function mergeInput(schedule: Schedule, merger: Merger, options: RunOptions, writing: Watch): Promise<void> {
  const settings = readOptions({ timeout: options.limits.timeout, signal: options.signal });
  const watch: Watch = new Watch(
    settings,
    (limit) => expired(limit, settings[limit], merger.file.bytes),
    (reason) => watch.stop(reason),
  );
  const input = schedule.nextInput();
  watch.start();
  try {
    while (!merger.file.failure) {
      const batch = await watch.wait(input.nextBatch, false).catch((error) => {
        if (!(error instanceof StreamFailure)) throw error;
        merger.fail(failureOf(error));
      });
      if (!batch) break;
      await writing.wait(() => merger.add(batch), false);
    }
  } finally {
    watch.stop(undefined);
    input.abandon();
  }
}

/** A run's schema and inputs, once they have been found. */
export interface Prepared {
  readonly schema: LoadedSchema;
  readonly inputs: readonly Found[];
}

export async function prepare(name: SchemaName | undefined, options: RunOptions): Promise<Prepared> {
  const schema = await loadSchema(name, options);
  const { inputs, warnings } = await new InputFinder(schema.files).find(options.inputs);
  for (const message of [schema.warning, ...warnings]) if (message) options.listener?.warn?.(message);
  for (const message of outputWarnings(options)) options.listener?.notify?.(message);
  options.listener?.planned?.(inputs.map(({ size }) => size));
  return { schema, inputs };
}

/** Without a schema, an item is held only to be shown, written or compared, and a user's own limit stays a limit. */
function mostToHold({ valid, rejects, limits }: RunOptions): number | undefined {
  if ((valid ?? limits.maxItemBytes) !== undefined || comparesItems(limits)) return undefined;
  return rejects === undefined ? HELD_TO_SHOW : readOptions().maxItemBytes;
}

/** How each input is to be read. */
function mannerOf(schema: LoadedSchema, options: RunOptions): Omit<Part, 'input'> {
  const { format, limits: all, http, valid, parsed, rejects, needsText, listener: { faults = 0 } = {} } = options;
  // These are for the merging, which alone sees all of an input.
  const { maxErrors: _, timeout: __, minItems: ___, ...limits } = all;
  const keepsValid = valid === undefined ? undefined : parsed ? 'parsed' : 'text';
  const keepsRejectText = rejects !== undefined || needsText === true;
  const places = { locations: keepsRejectText ? Number.MAX_SAFE_INTEGER : faults, excerpts: faults };
  const holds = schema.source ? undefined : mostToHold(options);
  const driftAfter = options.drift ? 0 : undefined;
  return { ...places, holds, driftAfter, strict: options.strict, format, limits, http, keepsValid, keepsRejectText };
}

/** Splits the inputs, has each part validated here or by `workers`, and merges the results in order. */
export function run({ schema, inputs }: Prepared, options: RunOptions, workers?: Workers): Promise<Report> {
  const { listener = {}, limits } = options;
  const { maxErrors = Number.POSITIVE_INFINITY } = limits;
  const mindsLayout = !(options.strict || options.format || impliedFormat(readOptions(limits)));
  const uniquePaths = uniquePathsOf(readOptions(limits));
  const duplicates = uniquePaths && new Duplicates(schema.node, uniquePaths);
  const manner = mannerOf(schema, options);
  // A file never falls silent, so its results can wait unless somebody may be waiting for them, or stop at one.
  const isUrgent = (options.valid ?? limits.timeout ?? limits.maxErrors) !== undefined || mayCallUser(schema.node);
  const paceOf = ({ file }: Part): Pace => (file && !isUrgent ? 'batched' : 'prompt');
  const scheduleOf = (some: readonly Found[], helpers?: Workers): Schedule =>
    new Schedule(
      some.map((input) => ({ ...input, ...manner })),
      (part, signal) => duplicates?.read(part, signal) ?? readPart(schema.node, part, paceOf(part), signal),
      helpers,
    );
  const staysHere = !workers || workers.leavesSmallInputs;
  const small = staysHere && limits.timeout === undefined ? SmallInputs.for(schema.node, manner) : undefined;
  const schedule = scheduleOf(
    small ? inputs.filter((input) => !isSmall(input)) : inputs,
    workers && (duplicates?.over(workers) ?? workers),
  );
  // Only the signal ends a wait for the output: an item that is counted must also have been written.
  const writing: Watch = new Watch(readOptions({ signal: options.signal }), ignore, (reason) => writing.stop(reason));
  const merge = async (outputs: Outputs): Promise<Report> => {
    const problems = new Problems();
    const changes = options.drift ? new Changes() : undefined;
    const files: FileReport[] = [];
    const hasSchema = schema.source !== undefined;
    const merging = {
      schema: schema.node,
      hasSchema,
      mindsLayout,
      problems,
      changes,
      outputs,
      listener,
      maxErrors,
      limits,
    };
    writing.start();
    await small?.open();
    for (const input of inputs) {
      // Nothing else may have to wait among small inputs, and a signal is heard only in a turn of the event loop.
      await writing.checkIn(WORK_OF_INPUT);
      duplicates?.memory.beginInput(nameOf(input.input));
      const merger = new Merger(input.input, merging);
      const isHere = small !== undefined && isSmall(input);
      const batch = isHere && small.read(input, listener.mindsLists === true);
      if (batch) await (batch.valid ? writing.wait(() => merger.add(batch), false) : merger.add(batch));
      else await mergeInput(isHere ? scheduleOf([input]) : schedule, merger, options, writing);
      const file = merger.finish();
      duplicates?.memory.endInput((limits.skipItems ?? 0) + file.items);
      files.push(file);
      await listener.finished?.(file);
    }
    // Or a misspelt path would pass every item without a word.
    if (duplicates?.memory.isEmpty && files.some(({ valid }) => valid > 0)) listener.comparedNothing?.(limits.unique);
    // An empty list must not pass for no drift, not even where nobody listens.
    for (const message of changes?.warnings ?? []) {
      if (listener.missedDrift) listener.missedDrift(message);
      else process.emitWarning(message);
    }
    return reportOf(files, problems, changes?.list());
  };
  const earned = (report: Report): (keyof Outputs)[] => {
    if (report.files.some(({ failure }) => failure)) return [];
    return !options.tolerance || isTolerated(report, options.tolerance) ? ['valid', 'rejects'] : ['rejects'];
  };
  return withOutputs(options, [...inputs.map(originOf), ...schema.files], merge, earned).finally(() => {
    writing.stop(undefined);
    small?.close();
    schedule.close();
  });
}
