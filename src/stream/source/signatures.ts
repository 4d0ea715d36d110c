export type Signature = 'gzip' | 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32' | { format: string; advice: string };

// In a pattern, `?` is any byte but zero.
const archive = (format: string, tool: string): Signature => ({ format, advice: `Unpack it first, as with ${tool}` });
const table = (format: string): Signature => ({ format, advice: 'Export it as JSON or NDJSON first' });
const ZIP = archive('a zip archive', 'unzip -p');
const ZSTD = archive('compressed with zstd', 'zstd -dc');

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
  ['\x28\xb5\x2f\xfd', ZSTD],
  ['P\x2a\x4d\x18', ZSTD],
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

const begins = (head: Uint8Array, pattern: string): boolean =>
  head
    .subarray(0, pattern.length)
    .every((byte, at) => (pattern[at] === '?' ? byte !== 0 : byte === pattern.charCodeAt(at)));

function candidate(head: Uint8Array, guesses: boolean, ended: boolean): (typeof SIGNATURES)[number] | undefined {
  return (guesses ? [...SIGNATURES, ...UNMARKED] : SIGNATURES).find(
    ([pattern]) => begins(head, pattern) && (!ended || head.length >= pattern.length),
  );
}

/** Whether more bytes could change the answer. So the wait is never longer than an item: `1\n` is decided at once. */
export function isDecided(head: Uint8Array, guesses: boolean): boolean {
  return head.length >= (candidate(head, guesses, false)?.[0].length ?? 0);
}

/** With `guesses`, also of encodings that have no mark. */
export function signatureOf(head: Uint8Array, guesses: boolean): Signature | undefined {
  const isOneCharacter = guesses && head.length === 2 && (head[0] === 0) !== (head[1] === 0);
  return candidate(head, guesses, true)?.[1] ?? (isOneCharacter ? (head[0] ? 'utf-16le' : 'utf-16be') : undefined);
}
