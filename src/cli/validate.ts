import { UsageError } from '../node/usage-error.js';
import { STANDARD_STREAM } from '../node/validation/input.js';
import { ClosedPipe } from '../node/validation/output.js';
import { run } from '../node/validation/run.js';
import { loadSchema } from '../node/validation/schema-file.js';
import { sizeOf } from '../node/validation/split.js';
import { printable } from '../schema/text.js';
import { Exit, interruption } from './exit.js';
import { type InputFlags, readInputFlags } from './flags.js';
import { Reporter } from './reporter.js';

export interface ValidateFlags extends InputFlags {
  valid?: string;
  parsed?: boolean;
  rejects?: string;
  report: 'text' | 'json';
  maxCollected: number;
  formats: boolean;
}

export async function validate(specifier: string, given: string[], flags: ValidateFlags): Promise<void> {
  const { valid, parsed, rejects } = flags;
  if (parsed && valid === undefined) throw new UsageError('--parsed says what --valid is to write; add --valid FILE');
  const reading = readInputFlags(given, flags);
  const files = [valid, rejects].filter((name) => name !== undefined && name !== STANDARD_STREAM);
  const unwritten =
    files.length > 0 ? `${files.join(' and ')} ${files.length > 1 ? 'were' : 'was'} not written` : undefined;
  const reporter = new Reporter({
    isPiping: valid === STANDARD_STREAM || rejects === STANDARD_STREAM,
    asJson: flags.report === 'json',
    mostProblems: flags.maxCollected,
    sizes: await Promise.all(reading.inputs.map(sizeOf)),
  });
  const signal = interruption(new UsageError(unwritten ? `Interrupted; ${unwritten}` : 'Interrupted'));
  const order = { ...reading, valid, parsed, rejects, listener: reporter, signal };
  let isWritten = false;
  try {
    const schema = await loadSchema({ specifier, formats: flags.formats, encoding: flags.encoding });
    const report = await run(schema, order).finally(() => reporter.stop());
    isWritten = !reporter.hasSeenFailure;
    if (unwritten && !isWritten) console.error(printable(`jsonweir: ${unwritten}, since an input failed`));
    await reporter.conclude(report);
  } catch (error) {
    // Whoever closed the pipe has seen enough. The exit code tells what was found until then.
    if (!(error instanceof ClosedPipe)) throw error;
  }
  const isFailed = reporter.hasSeenFailure || (unwritten !== undefined && !isWritten);
  process.exitCode = isFailed ? Exit.Failed : reporter.hasSeenInvalid ? Exit.Invalid : Exit.Valid;
}
