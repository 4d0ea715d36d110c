import { Watch } from '../../limits/watch.js';
import { expired, StreamFailure } from '../../stream/errors.js';
import { readOptions } from '../../stream/options.js';
import { ignore } from '../../stream/source/input.js';
import { type Listener, Merger } from './merger.js';
import { type Outputs, withOutputs } from './outputs.js';
import { failureOf, readPart } from './read-part.js';
import { type FileReport, Problems, type Report, reportOf } from './report.js';
import { Schedule, type Workers } from './schedule.js';
import type { LoadedSchema } from './schema-file.js';
import { partsOf } from './split.js';
import type { Format, Limits, Part } from './types.js';

/** One validation of some inputs against one schema. */
export interface Order {
  readonly inputs: readonly string[];
  readonly format: Format | undefined;
  readonly limits: Limits;
  readonly http?: Part['http'];
  readonly valid?: string | undefined;
  readonly parsed?: boolean | undefined;
  readonly rejects?: string | undefined;
  /** Whether the listener wants the text of invalid items even without `rejects`. */
  readonly needsText?: boolean;
  readonly listener?: Listener | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Merges the parts of the next input. A failed part ends its input, and the run goes on with the next. */
async function mergeInput(schedule: Schedule, merger: Merger, order: Order): Promise<FileReport> {
  const settings = readOptions({ timeout: order.limits.timeout, signal: order.signal });
  const watch: Watch = new Watch(
    settings,
    (limit) => expired(limit, settings[limit], merger.file.bytes),
    (reason) => watch.stop(reason),
  );
  const input = schedule.nextInput();
  // Only the signal ends a wait for the output: an item that is counted must also have been written.
  const writing: Watch = new Watch(readOptions({ signal: order.signal }), ignore, (reason) => writing.stop(reason));
  watch.start();
  writing.start();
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
    writing.stop(undefined);
    input.abandon();
  }
  return merger.finish();
}

/** Each input as one part. */
export function wholeInputs({ inputs, format, limits: all, http, valid, parsed, rejects, needsText }: Order): Part[] {
  // These two are for the merging, which alone sees all of an input.
  const { maxErrors: _, timeout: __, ...limits } = all;
  const keepsValid = valid === undefined ? undefined : parsed ? 'parsed' : 'text';
  const keepsRejectText = rejects !== undefined || needsText === true;
  return inputs.map((input) => ({ input, format, limits, http, keepsValid, keepsRejectText }));
}

/** Splits the inputs, has each part validated here or by `workers`, and merges the results in order. */
export function run(schema: LoadedSchema, order: Order, workers?: Workers): Promise<Report> {
  const { inputs, listener = {} } = order;
  const { maxErrors = Number.POSITIVE_INFINITY } = order.limits;
  if (schema.warning) listener.notify?.(schema.warning);
  const schedule = new Schedule(
    wholeInputs(order).map((whole) => () => partsOf(whole, workers?.partBytes)),
    (part, signal) => readPart(schema.node, part, true, signal),
    workers,
  );
  const merge = async (outputs: Outputs): Promise<Report> => {
    const problems = new Problems();
    const files: FileReport[] = [];
    for (const input of inputs) {
      const file = await mergeInput(schedule, new Merger(input, { problems, outputs, listener, maxErrors }), order);
      files.push(file);
      await listener.finished?.(file);
    }
    return reportOf(files, problems);
  };
  const isComplete = ({ files }: Report): boolean => files.every(({ failure }) => !failure);
  return withOutputs(order, [...inputs, ...schema.files], merge, isComplete).finally(() => schedule.close());
}
