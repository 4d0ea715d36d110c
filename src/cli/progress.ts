import type { FileReport } from '../run/outputs/report.js';
import { counted, grouped, type StatusLine } from './terminal.js';

const MB = 1024 * 1024;
const REDRAW_EVERY = 200;
const SHORTEST_BAR = 8;
const LONGEST_BAR = 30;

export interface Standing {
  done: number;
  /** Unknown for a pipe. */
  total: number | undefined;
  seconds: number;
  items: number;
  invalid: number;
}

function clock(seconds: number): string {
  const whole = Math.ceil(seconds);
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  return whole < 3600
    ? `${Math.floor(whole / 60)}:${two(whole % 60)}`
    : `${Math.floor(whole / 3600)}:${two((whole / 60) % 60)}:${two(whole % 60)}`;
}

export function progressLine({ done, total, seconds, items, invalid }: Standing, columns: number): string {
  const speed = done / MB / seconds;
  const facts = `${speed.toFixed(speed < 10 ? 1 : 0)} MB/s  ${counted(items, 'item')}  ${grouped(invalid)} invalid`;
  // One column is left free, or some terminals would wrap.
  if (!total) return `${grouped(Math.round(done / MB))} MB  ${facts}  ${clock(seconds)}`.slice(0, columns - 1);
  const share = Math.min(1, done / total);
  const text = `${String(Math.floor(100 * share)).padStart(3)}%  ${facts}${share > 0 ? `  ${clock(seconds / share - seconds)} left` : ''}`;
  // In steps, so that the bar does not twitch as the numbers grow.
  const width = Math.min(LONGEST_BAR, Math.floor((columns - 2 - text.length) / SHORTEST_BAR) * SHORTEST_BAR);
  if (width < SHORTEST_BAR) return text.slice(0, columns - 1);
  return `${'█'.repeat(Math.floor(share * width)).padEnd(width, '░')} ${text}`;
}

/** Keeps a progress bar on the status line. A run that is over in a moment never shows one. */
export class Progress {
  /** Of the inputs, where they are known. */
  sizes: (number | undefined)[] = [undefined];
  readonly #timer: NodeJS.Timeout | undefined;
  readonly #status: StatusLine;
  readonly #finished = { inputs: 0, done: 0, items: 0, invalid: 0 };
  #current = { done: 0, items: 0, invalid: 0 };

  constructor(status: StatusLine) {
    this.#status = status;
    const start = performance.now();
    if (status.isShown)
      this.#timer = setInterval(() => this.#draw((performance.now() - start) / 1000), REDRAW_EVERY).unref();
  }

  update({ items, invalid }: Pick<FileReport, 'items' | 'invalid'>, done: number, size: number | undefined): void {
    this.#current = { done, items, invalid };
    this.sizes[this.#finished.inputs] ??= size;
  }

  finishInput(): void {
    for (const count of ['done', 'items', 'invalid'] as const) this.#finished[count] += this.#current[count];
    // An input that stopped early has no more to give.
    this.sizes[this.#finished.inputs++] = this.#current.done;
    this.#current = { done: 0, items: 0, invalid: 0 };
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#status.clear();
  }

  #draw(seconds: number): void {
    const sum = (count: 'done' | 'items' | 'invalid'): number => this.#finished[count] + this.#current[count];
    const total = this.sizes.reduce(
      (all, size) => (all === undefined || size === undefined ? undefined : all + size),
      0,
    );
    this.#status.draw(
      progressLine(
        { done: sum('done'), items: sum('items'), invalid: sum('invalid'), total, seconds },
        process.stderr.columns || 80,
      ),
    );
  }
}
