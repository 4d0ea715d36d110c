import bytes from 'bytes';
import ms from 'ms';

// Both libraries make something of almost any string, so a string reaches them only once it is understood whole.
const SIZE = /^(\d+(?:\.\d+)?) *(?:([kmgtp])i?b|b)?$/i;
const DURATION = /^(?:\d+(?:\.\d+)?|\.\d+) *[a-z]*$/i;

function shown(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : typeof value === 'number' ? String(value) : typeof value;
}

function readLimit(name: string, value: unknown, parse: (text: string) => unknown, form: string): number {
  const problem = `${name} must be ${form}, not ${shown(value)}`;
  if (typeof value !== 'string' && typeof value !== 'number') throw new TypeError(problem);
  const limit = typeof value === 'string' ? parse(value.trim()) : value;
  if (typeof limit !== 'number' || !(limit >= 0)) throw new RangeError(problem);
  return limit;
}

/** A number of bytes. Both `MB` and `MiB` are powers of 1024. */
export function readSize(name: string, value: unknown): number {
  const parse = (text: string): unknown => {
    const match = SIZE.exec(text);
    return match && bytes.parse(match[2] ? `${match[1]}${match[2]}b` : match[1]);
  };
  return Math.floor(readLimit(name, value, parse, "a number of bytes or a size such as '100MB' or '1.5 GiB'"));
}

/** A number of milliseconds. */
export function readDuration(name: string, value: unknown): number {
  const parse = (text: string): unknown => DURATION.test(text) && ms(text as ms.StringValue);
  return readLimit(name, value, parse, "milliseconds or a duration with one unit, such as '90s' or '2 min'");
}

export function readCount(name: string, value: unknown, least = 0): number {
  const problem = `${name} must be a whole number of at least ${least}, not ${shown(value)}`;
  if (typeof value !== 'number') throw new TypeError(problem);
  if (Math.floor(value) !== value || value < least) throw new RangeError(problem);
  return value;
}

export function formatSize(size: number): string {
  return bytes.format(size, { unitSeparator: ' ' }) ?? `${size} B`;
}

export function formatDuration(milliseconds: number): string {
  // `ms` rounds to its largest unit, and would call 90 seconds "2m".
  const rounded = ms(milliseconds);
  return ms(rounded as ms.StringValue) === milliseconds ? rounded : `${milliseconds / 1000}s`;
}
