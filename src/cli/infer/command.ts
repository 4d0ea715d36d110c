import { UsageError } from '../../node/usage-error.js';
import { nameOf } from '../../run/inputs/names.js';
import { bytesOf, hintsFor, openInput, sizeOf } from '../../run/inputs/open.js';
import { ClosedPipe, writeTo } from '../../run/outputs/streams.js';
import { failureOf } from '../../run/parts/read-part.js';
import { storedIssues } from '../../run/parts/stored-issues.js';
import { UNKNOWN } from '../../schema/node.js';
import { printable } from '../../schema/text.js';
import { END, openReader, type RejectPolicy, readOptions, type StreamStats, WAIT } from '../../stream/reader.js';
import { Exit } from '../exit.js';
import { type InputFlags, readInputFlags } from '../flags.js';
import { Reporter } from '../reporter.js';
import { counted } from '../terminal.js';
import { fullBudget, Shape } from './shape.js';
import { toJsonSchema } from './to-json-schema.js';
import { toModule } from './to-module.js';

const MOST_PROBLEMS = 20;

async function readInto(
  shape: Shape,
  reading: ReturnType<typeof readInputFlags>,
  reporter: Reporter,
): Promise<StreamStats> {
  const [input] = reading.inputs;
  const transfer = { done: 0, total: undefined };
  const rejects: RejectPolicy = {
    report: (rejection, { position }) =>
      reporter.rejected([{ ...position, file: nameOf(input), issues: storedIssues(rejection.issues()) }], null),
  };
  const part = { ...reading, input, file: await openInput(input) };
  const { reader, stats, format } = await openReader(bytesOf(part, transfer, false), {
    item: UNKNOWN,
    format: part.format,
    hints: hintsFor(part),
    settings: readOptions(part.limits),
    builds: true,
    rejects,
  });
  for (let outcome = reader.poll(); outcome !== END; outcome = reader.poll()) {
    if (outcome !== WAIT) shape.add(format === 'record' ? (outcome as unknown[])[1] : outcome);
    else {
      reporter.progressed(stats, transfer.done, transfer.total);
      await reader.wait();
    }
  }
  await reader.finish();
  return stats;
}

export async function infer(given: string | undefined, flags: InputFlags & { as: 'json' | 'ts' }): Promise<void> {
  const reading = readInputFlags(given === undefined ? [] : [given], flags);
  const [input] = reading.inputs;
  const reporter = new Reporter({
    isPiping: true,
    writesAtEnd: true,
    asJson: false,
    mostProblems: MOST_PROBLEMS,
    sizes: [await sizeOf(input)],
  });
  const shape = new Shape(fullBudget());
  const stats = await readInto(shape, reading, reporter).catch(
    (error) => void reporter.finished({ file: nameOf(input), failure: failureOf(error) }),
  );
  reporter.stop();
  process.exitCode = !stats ? Exit.Failed : stats.invalid > 0 ? Exit.Invalid : Exit.Valid;
  if (!stats) return;
  if (stats.valid === 0) throw new UsageError('The input holds no item to infer a schema from');
  shape.settle();
  const text = flags.as === 'ts' ? toModule(shape) : toJsonSchema(shape);
  // Data stands only in string literals there, where an escape means the same.
  await writeTo(
    process.stdout,
    `${text
      .split('\n')
      .map((line) => printable(line))
      .join('\n')}\n`,
  ).catch((error) => {
    if (!(error instanceof ClosedPipe)) throw error;
  });
  if (stats.invalid > 0) console.error(`jsonweir: ${counted(stats.invalid, 'unreadable item')} left out of the schema`);
}
