import { writeTo } from '../run/outputs/streams.js';

const CODES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39], cyan: [36, 39] };

export type Paint = (style: keyof typeof CODES, text: string) => string;

const canStyle = (stream: NodeJS.WriteStream): boolean => stream.isTTY && process.env.TERM !== 'dumb';

export const unpainted: Paint = (_style, text) => text;

const NARROWEST = 20;

export function columnsOf(stream: NodeJS.WriteStream): number {
  return Math.max(NARROWEST, stream.columns || Number.parseInt(process.env.COLUMNS ?? '', 10) || 80);
}

export function painterFor(stream: NodeJS.WriteStream): Paint {
  if (!canStyle(stream) || process.env.NO_COLOR) return unpainted;
  return (style, text) => `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m`;
}

/** Without `toLocaleString`, whose first call takes longer than checking a small file. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** One line on standard error that is drawn over again and again, and makes way for whatever else is printed. */
export class StatusLine {
  readonly isShown: boolean;
  #isDrawn = false;

  constructor(isWanted: boolean) {
    this.isShown = canStyle(process.stderr) && isWanted;
    if (this.isShown) process.on('exit', () => this.clear());
  }

  draw(text: string): void {
    process.stderr.write(`\r${text}\x1b[K`);
    this.#isDrawn = true;
  }

  clear(): void {
    if (this.#isDrawn) process.stderr.write('\r\x1b[K');
    this.#isDrawn = false;
  }

  print(stream: NodeJS.WriteStream, lines: readonly string[]): Promise<void> | undefined {
    if (lines.length === 0) return undefined;
    this.clear();
    return writeTo(stream, `${lines.join('\n')}\n`);
  }
}
