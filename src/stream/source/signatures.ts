import { isSpace, opens } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';

type Foreign = { format: string; advice: string };
export type Signature = 'gzip' | 'zstd' | 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32' | Foreign;

export const refusalOf = ({ format, advice }: Foreign): string => `The input is ${format}, not JSON. ${advice}`;

// In a pattern, `?` is any byte but zero.
const archive = (format: string, tool: string): Foreign => ({ format, advice: `Unpack it first, as with ${tool}` });
const table = (format: string): Signature => ({ format, advice: 'Export it as JSON or NDJSON first' });
const ZIP = archive('a zip archive', 'unzip -p');
export const ZSTD: Foreign = {
  format: 'compressed with zstd',
  advice: "Read it through openFile or openUrl of 'jsonweir/node', or unpack it first, as with zstd -dc",
};

/** The first that matches wins. JSON begins with an ASCII character, so the zeros beside it reveal wider encodings. */
const SIGNATURES: [pattern: string, Signature][] = [
  ['\x1f\x8b', 'gzip'],
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe\0\0', 'utf-32'],
  ['\0\0\xfe\xff', 'utf-32'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
  ['PK\x03\x04', ZIP],
  ['PK\x05\x06', ZIP],
  ['\x28\xb5\x2f\xfd', 'zstd'],
  // The sixteen kinds of frame that are to be skipped.
  ...Array.from('PQRSTUVWXYZ[\\]^_', (first): [string, Signature] => [`${first}*M\x18`, 'zstd']),
  ['BZh', archive('compressed with bzip2', 'bzip2 -dc')],
  ['\xfd7zXZ\0', archive('compressed with xz', 'xz -dc')],
  ['\x04\x22\x4d\x18', archive('compressed with LZ4', 'lz4 -dc')],
  ['7z\xbc\xaf', archive('a 7z archive', '7z e -so')],
  ['PAR1', table('a Parquet file')],
  ['Obj\x01', table('an Avro file')],
  ['SQLite format', table('an SQLite database')],
];

const UNMARKED: typeof SIGNATURES = [
  ['?\0\0\0?\0\0\0', 'utf-32'],
  ['\0\0\0?\0\0\0?', 'utf-32'],
  ['?\0?\0', 'utf-16le'],
  ['\0?\0?', 'utf-16be'],
  // The second character of a text that begins with a string can be of any script.
  ['"\0', 'utf-16le'],
  ['\0"', 'utf-16be'],
];

function begins(head: Uint8Array, pattern: string): boolean {
  for (let at = 0; at < pattern.length && at < head.length; at++) {
    if (pattern[at] === '?' ? head[at] === 0 : head[at] !== pattern.charCodeAt(at)) return false;
  }
  return true;
}

const STAR = 0x2a;

/** How nearly every input begins, and no signature does. The search would take longer than a short input's items. */
function isPlain(head: Uint8Array): boolean {
  // A star follows the bracket with which one of zstd's frames begins.
  if (head.length < 2 || head[1] === 0 || head[1] === STAR) return false;
  return opens(head[0]) || head[0] === Byte.Quote || isSpace(head[0]);
}

function candidate(head: Uint8Array, guesses: boolean, ended: boolean): (typeof SIGNATURES)[number] | undefined {
  return (guesses ? [...SIGNATURES, ...UNMARKED] : SIGNATURES).find(
    ([pattern]) => begins(head, pattern) && (!ended || head.length >= pattern.length),
  );
}

const TAR = archive('a tar archive', 'tar -xOf');
const MULTIPART: Signature = {
  format: 'a multipart form',
  advice: "Pass the file in it, as in (await request.formData()).get('file'), or send that as the whole body",
};
const TAR_MARK = 257;
/** Of a tar header that has come in part: a name that no JSON begins like, its padding, and octal fields. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: RFC 7464's separator is one.
const TAR_NAME = /^(?![\s{["\x1e]|true|false|null|[-+.\de]+[\s{["])[^\0\r\n]+\0*$/i;
const TAR_FIELDS = /^[0-7 \0\x80]*$/;
const BOUNDARY = /^--[ -~]{1,70}\r?\n/;
const PART_HEADER = 'content-';

/** For a whole first line, whose start may well have looked like JSON. */
export function tarIn(line: Uint8Array): Foreign | undefined {
  return line[TAR_MARK - 1] === 0 && String.fromCharCode(...line.subarray(TAR_MARK, TAR_MARK + 5)) === 'ustar'
    ? TAR
    : undefined;
}

/** For those that do not stand at the very start. Gives `null` while more bytes could bring one. */
function lateSignature(head: Uint8Array): Signature | null | undefined {
  // A spread would go through an iterator, which is many times slower.
  const text: string = Reflect.apply(String.fromCharCode, undefined, head.subarray(0, TAR_MARK + 5));
  const boundary = BOUNDARY.exec(text)?.[0];
  if (boundary) {
    const next = text.slice(boundary.length, boundary.length + PART_HEADER.length).toLowerCase();
    return next === PART_HEADER ? MULTIPART : PART_HEADER.startsWith(next) ? null : undefined;
  }
  if (/^--[ -~]{1,70}\r$/.test(text)) return null;
  if (!TAR_NAME.test(text.slice(0, 100)) || !TAR_FIELDS.test(text.slice(100, 124))) return undefined;
  if (text.length < TAR_MARK + 5) return null;
  return tarIn(head);
}

/** Whether more bytes could change the answer. So the wait is never longer than an item: `1\n` is decided at once. */
export function isDecided(head: Uint8Array, encoding: string | undefined): boolean {
  if (isPlain(head)) return true;
  const early = candidate(head, encoding === undefined, false);
  if (early) return head.length >= early[0].length;
  return encoding?.startsWith('utf-16') || lateSignature(head) !== null;
}

/** Without an `encoding`, it also guesses those that have no mark. */
export function signatureOf(head: Uint8Array, encoding: string | undefined): Signature | undefined {
  if (isPlain(head)) return undefined;
  const guesses = encoding === undefined;
  if (guesses && head.length === 2 && (head[0] === 0) !== (head[1] === 0)) return head[0] ? 'utf-16le' : 'utf-16be';
  return candidate(head, guesses, true)?.[1] ?? lateSignature(head) ?? undefined;
}
