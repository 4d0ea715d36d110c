import type { Advice } from '../run/outputs/advice.js';
import type { Fault, Listener } from '../run/outputs/listener.js';
import type { FileReport, Report } from '../run/outputs/report.js';
import { isTolerated, type Tolerance } from '../run/outputs/tolerance.js';
import { pathAdvice } from '../run/places/likely-path.js';
import { printable } from '../schema/text.js';
import { meantUnique, withMeantPath } from './advice/paths.js';
import { Progress } from './progress.js';
import type { ReportForm } from './reports/form.js';
import { githubForm, withoutCommands } from './reports/github.js';
import { junitForm } from './reports/junit.js';
import { failureLines, textForm } from './reports/text.js';
import { columnsOf, painterFor, StatusLine } from './terminal.js';

export type ReportKind = 'text' | 'json' | 'github' | 'junit';

interface Setup {
  /** Whether standard output carries data, so that messages must go to standard error. */
  readonly isPiping: boolean;
  /** Whether that data comes only after the progress bar has gone. */
  readonly writesAtEnd?: boolean;
  readonly kind: ReportKind;
  readonly isQuiet?: boolean | undefined;
  readonly mostFaults: number;
  /** As `--path` gave it. */
  readonly path?: unknown;
  readonly tolerance?: Tolerance | undefined;
}

function formOf({ kind, isQuiet, mostFaults, tolerance }: Setup, stream: NodeJS.WriteStream): ReportForm {
  // `JSON.stringify` leaves some controls as they are. Escaped, they are still the same JSON.
  if (kind === 'json') return { conclude: (report) => [printable(JSON.stringify(report))] };
  if (kind === 'github') return githubForm(mostFaults, tolerance);
  if (kind === 'junit') return junitForm();
  return isQuiet ? { conclude: () => [] } : textForm(mostFaults, columnsOf(stream), painterFor(stream), tolerance);
}

/** Tells the user what a run finds, as it goes and at the end. */
export class Reporter implements Listener {
  hasSeenFailure = false;
  readonly faults: number;
  readonly #setup: Setup;
  readonly #stream: NodeJS.WriteStream;
  readonly #form: ReportForm;
  readonly #status: StatusLine;
  readonly #progress: Progress;
  readonly #advised = new Set<string>();
  /** Of the inputs that are finished, and of the current one. */
  readonly #earlier = { items: 0, invalid: 0 };
  #current = { items: 0, invalid: 0 };
  #hasMissedDrift = false;
  #lists = 0;
  #inputs = 0;

  constructor(setup: Setup) {
    this.#setup = setup;
    this.#stream = setup.isPiping ? process.stderr : process.stdout;
    this.#form = formOf(setup, this.#stream);
    this.faults = this.#form.fault ? setup.mostFaults : 0;
    // The bar would get mixed into data that goes to the terminal.
    const sharesTerminal = setup.isPiping && !setup.writesAtEnd && process.stdout.isTTY;
    this.#status = new StatusLine(!sharesTerminal && !setup.isQuiet);
    this.#progress = new Progress(this.#status);
  }

  get #counts(): Pick<FileReport, 'items' | 'invalid'> {
    const [earlier, current] = [this.#earlier, this.#current];
    return { items: earlier.items + current.items, invalid: earlier.invalid + current.invalid };
  }

  /** Of the items so far. */
  get hasTooManyInvalid(): boolean {
    return !isTolerated(this.#counts, this.#setup.tolerance);
  }

  planned(sizes: (number | undefined)[]): void {
    this.#progress.sizes = sizes;
  }

  found(faults: readonly Fault[]): unknown {
    return this.#status.print(
      this.#stream,
      faults.flatMap((fault) => this.#form.fault?.(fault) ?? []),
    );
  }

  progressed(file: Pick<FileReport, 'items' | 'invalid'>, transferred: number, size: number | undefined): void {
    this.#current = file;
    this.#progress.update(file, transferred, size);
  }

  finished(found: Pick<FileReport, 'file' | 'failure'>): unknown {
    const file = withMeantPath(found, this.#setup.path);
    this.#inputs++;
    Object.assign(this.#earlier, this.#counts);
    this.#current = { items: 0, invalid: 0 };
    this.#progress.finishInput();
    this.hasSeenFailure ||= file.failure !== undefined;
    if (this.#form.failure) return this.#status.print(this.#stream, this.#form.failure(file));
    return this.#status.print(process.stderr, failureLines(file, painterFor(process.stderr)));
  }

  comparedNothing(path: unknown): void {
    const meant = typeof path === 'string' && meantUnique(path);
    const problem = `No valid item has a value at ${JSON.stringify(path)}, so --unique has compared nothing`;
    this.warn(meant ? `${problem}. Did you mean ${meant}?` : problem);
  }

  missedDrift(message: string): void {
    this.#hasMissedDrift = true;
    this.warn(message);
  }

  keptPartial(name: string): void {
    this.warn(`The rejects so far are in ${name}`);
  }

  suspected(file: string, path: readonly string[]): void {
    this.advised({ kind: 'path', text: pathAdvice(file, path) });
  }

  foundList(): void {
    this.#lists++;
  }

  get mindsLists(): boolean {
    return !this.#advised.has('path') || this.#lists === this.#inputs;
  }

  advised({ kind, text }: Advice): void {
    // Programs that pass --threads read such a report from standard error, and nothing is wrong with their run.
    if (kind === 'threads' && this.#setup.isPiping && this.#setup.kind !== 'text') return;
    if (!this.#advised.has(kind)) this.notify(text);
    this.#advised.add(kind);
  }

  notify(message: string): void {
    if (!this.#setup.isQuiet) this.warn(message);
  }

  /** Even `--quiet` lets this through: whoever trusts the exit code alone has most need of it. */
  warn(message: string): void {
    this.#status.clear();
    console.error(withoutCommands(printable(`jsonweir: ${message}`, 2000)));
  }

  stop(): void {
    this.#progress.stop();
  }

  async conclude(report: Report): Promise<void> {
    // A report in words would say that there is no drift.
    const { drift, ...withoutDrift } = report;
    const shown = this.#hasMissedDrift && drift?.length === 0 && this.#setup.kind !== 'json' ? withoutDrift : report;
    await this.#status.print(this.#stream, this.#form.conclude(shown, this.#lists === report.files.length));
  }
}
