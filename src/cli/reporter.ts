import { type Listener, pathOfProblem, type RejectRecord } from '../run/outputs/merger.js';
import type { FileReport, Report } from '../run/outputs/report.js';
import { printable } from '../schema/text.js';
import type { Format } from '../stream/reader.js';
import { Progress } from './progress.js';
import { painterFor, StatusLine } from './terminal.js';
import { failureLine, problemLine, summary } from './text-report.js';

interface Setup {
  /** Whether standard output carries data, so that messages must go to standard error. */
  readonly isPiping: boolean;
  /** Whether that data comes only after the progress bar has gone. */
  readonly writesAtEnd?: boolean;
  readonly asJson: boolean;
  readonly mostProblems: number;
  readonly sizes: (number | undefined)[];
}

/** Tells the user what a run finds, as it goes and at the end. */
export class Reporter implements Listener {
  hasSeenInvalid = false;
  hasSeenFailure = false;
  readonly #setup: Setup;
  readonly #stream: NodeJS.WriteStream;
  readonly #status: StatusLine;
  readonly #progress: Progress;
  #printed = 0;

  constructor(setup: Setup) {
    this.#setup = setup;
    this.#stream = setup.isPiping ? process.stderr : process.stdout;
    this.#status = new StatusLine(setup.isPiping && !setup.writesAtEnd && process.stdout.isTTY);
    this.#progress = new Progress(this.#status, setup.sizes);
  }

  rejected(records: readonly RejectRecord[], format: Format | null): unknown {
    const room = this.#setup.asJson ? 0 : this.#setup.mostProblems - this.#printed;
    const paint = painterFor(this.#stream);
    const lines = records
      .slice(0, room)
      .flatMap((record) =>
        record.issues.map((issue) =>
          problemLine(record, { ...issue, path: pathOfProblem(record, issue, format) }, paint),
        ),
      )
      .slice(0, room);
    this.#printed += lines.length;
    return this.#status.print(this.#stream, lines);
  }

  progressed(file: Pick<FileReport, 'items' | 'invalid'>, transferred: number, size: number | undefined): void {
    this.hasSeenInvalid ||= file.invalid > 0;
    this.#progress.update(file, transferred, size);
  }

  finished(file: Pick<FileReport, 'file' | 'failure'>): unknown {
    this.#progress.finishInput();
    this.hasSeenFailure ||= file.failure !== undefined;
    return this.#status.print(process.stderr, file.failure ? [failureLine(file, painterFor(process.stderr))] : []);
  }

  notify(message: string): void {
    this.#status.clear();
    console.error(printable(`jsonweir: ${message}`));
  }

  stop(): void {
    this.#progress.stop();
  }

  async conclude(report: Report): Promise<void> {
    const stream = this.#stream;
    // `JSON.stringify` leaves some controls as they are. Escaped, they are still the same JSON.
    const lines = this.#setup.asJson
      ? [printable(JSON.stringify(report))]
      : summary(report, this.#printed, stream.columns || 80, painterFor(stream));
    await this.#status.print(stream, lines);
  }
}
