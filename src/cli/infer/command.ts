import { closeStored } from '../../node/stored-file.js';
import { UsageError } from '../../node/usage-error.js';
import { InputFinder } from '../../run/inputs/expand.js';
import { nameOf } from '../../run/inputs/names.js';
import { bytesOf, hintsFor, openInput } from '../../run/inputs/open.js';
import { openReader } from '../../run/open-items.js';
import { ClosedPipe, writeTo } from '../../run/outputs/streams.js';
import { failureOf } from '../../run/parts/failure.js';
import { storedIssues } from '../../run/parts/stored-issues.js';
import { likelyPathIn } from '../../run/places/likely-path.js';
import type { Failure, Input, Part } from '../../run/types.js';
import { UNKNOWN } from '../../schema/node.js';
import { printable } from '../../schema/text.js';
import { takesDocumentAsItem } from '../../stream/calls/formats.js';
import { readOptions } from '../../stream/calls/options.js';
import { EmptyInput } from '../../stream/errors.js';
import { tooFewItems } from '../../stream/pump/limit-failures.js';
import { END, WAIT } from '../../stream/pump/pump.js';
import type { RejectPolicy } from '../../stream/pump/rejects.js';
import { Exit } from '../exit.js';
import { type InputFlags, readInputFlags } from '../flags.js';
import { Reporter } from '../reporter.js';
import { counted } from '../terminal.js';
import { fullBudget, Shape } from './shape.js';
import { toJsonSchema } from './to-json-schema.js';
import { toModule, V, ZOD } from './to-module.js';

const MOST_FAULTS = 20;

type Source = Input & Pick<Part, 'format' | 'limits' | 'http' | 'file'>;

/** What has been learned from the inputs so far. */
class Sample {
  readonly shape = new Shape(fullBudget());
  unreadable = 0;
  /** Set if `--max-items` has left items unread. */
  isPartial = false;

  constructor(private readonly reporter: Reporter) {}

  async add(source: Source): Promise<Failure | undefined> {
    let file: Source['file'];
    try {
      file = await openInput(source);
      await this.#read({ ...source, file });
    } catch (error) {
      const failure = error instanceof EmptyInput && source.mayBeEmpty ? tooFewItems(0, source.limits, 0) : error;
      if (failure) return failureOf(failure);
    } finally {
      if (file) await closeStored(file);
    }
    return undefined;
  }

  async #read(source: Source): Promise<void> {
    const { reporter } = this;
    const file = nameOf(source.input);
    const transfer = { done: 0, total: undefined };
    let likelyPath: string[] | undefined;
    const rejects: RejectPolicy = {
      report: (rejection, { position, bytes }) => {
        const [issue] = storedIssues(rejection.issues());
        if (position.index === 0 && issue.code === 'item_too_large') likelyPath = likelyPathIn(bytes, true);
        this.unreadable++;
        return reporter.found([{ record: { ...position, file }, issue, path: [] }]);
      },
    };
    const settings = readOptions(source.limits);
    const options = {
      item: UNKNOWN,
      format: source.format,
      hints: hintsFor(source),
      settings,
      wanted: 'items' as const,
      rejects,
    };
    const { reader, stats, format } = await openReader(bytesOf(source, transfer), options);
    const mayBeDocument = takesDocumentAsItem(format);
    for (let outcome = reader.poll(); outcome !== END; outcome = reader.poll()) {
      if (outcome === WAIT) {
        reporter.progressed(stats, transfer.done, transfer.total);
        await reader.wait();
        continue;
      }
      if (stats.items === 1 && mayBeDocument) likelyPath = likelyPathIn(reader.lastWritten.bytes);
      this.shape.add(format === 'record' ? (outcome as unknown[])[1] : outcome);
    }
    await reader.finish();
    this.isPartial ||= stats.stoppedBy === 'maxItems';
    if (likelyPath && mayBeDocument && stats.items === 1 && stats.stoppedBy === 'end')
      reporter.suspected(file, likelyPath);
  }
}

export async function infer(
  given: string[],
  flags: InputFlags & { as: 'json' | 'ts' | 'zod'; enums: boolean; js?: boolean },
): Promise<void> {
  if (flags.js && flags.as === 'json')
    throw new UsageError('--js is for a module: add --as zod, or --as ts for one that uses v');
  const reading = readInputFlags(given, flags);
  const reporter = new Reporter({
    isPiping: true,
    writesAtEnd: true,
    kind: 'text',
    mostFaults: MOST_FAULTS,
    path: flags.path,
  });
  const { inputs, warnings } = await new InputFinder().find(reading.inputs);
  for (const warning of warnings) reporter.warn(warning);
  reporter.planned(inputs.map(({ size }) => size));
  const sample = new Sample(reporter);
  for (const input of inputs) {
    const failure = input.failure ?? (await sample.add({ ...reading, ...input }));
    await reporter.finished({ file: nameOf(input.input), ...(failure && { failure }) });
  }
  reporter.stop();
  const { shape, unreadable } = sample;
  process.exitCode = reporter.hasSeenFailure ? Exit.Failed : unreadable > 0 ? Exit.Invalid : Exit.Valid;
  if (shape.count === 0 && reporter.hasSeenFailure) return;
  if (shape.count === 0) throw new UsageError('The input holds no item to infer a schema from');
  shape.settle(flags.enums);
  if (sample.isPartial) shape.allowFractions();
  const text = flags.as === 'json' ? toJsonSchema(shape) : toModule(shape, flags.as === 'zod' ? ZOD : V, flags.js);
  // Data stands only in string literals there, where an escape means the same.
  await writeTo(process.stdout, `${text.replace(/[^\n]+/g, (line) => printable(line))}\n`).catch((error) => {
    if (!(error instanceof ClosedPipe)) throw error;
  });
  if (unreadable > 0) reporter.notify(`${counted(unreadable, 'unreadable item')} left out of the schema`);
  if (reporter.hasSeenFailure)
    reporter.notify(`The schema is that of the ${counted(shape.count, 'item')} that could be read`);
}
