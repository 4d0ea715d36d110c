// Turns other encodings into UTF-8. What cannot be decoded becomes bytes that are not UTF-8 either, and never U+FFFD,
// so that its item is reported and not quietly altered.
import { DecodingFailure } from '../errors.js';
import type { ByteStream } from './byte-stream.js';
import { concatenate, TextPieces } from './text.js';

const UNITS_PER_CALL = 8192;

/** By hand, since `TextDecoder` would hide half a surrogate pair behind a U+FFFD that may also be real. */
export async function* fromUtf16(stream: ByteStream, littleEndian: boolean): AsyncGenerator<Uint8Array, undefined> {
  const pieces = new TextPieces();
  let odd: Uint8Array = new Uint8Array();
  let isFirst = true;
  for (let piece = await stream.read(); piece; piece = await stream.read()) {
    const bytes = odd.length > 0 ? concatenate([odd, piece]) : piece;
    odd = Uint8Array.from(bytes.subarray(bytes.length & ~1));
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const units = new Uint16Array(bytes.length >> 1);
    for (let index = 0; index < units.length; index++) units[index] = view.getUint16(2 * index, littleEndian);
    let text = '';
    for (let at = isFirst && units[0] === 0xfeff ? 1 : 0; at < units.length; at += UNITS_PER_CALL) {
      text += String.fromCharCode.apply(null, units.subarray(at, at + UNITS_PER_CALL) as unknown as number[]);
    }
    isFirst &&= units.length === 0;
    yield pieces.encode(text, false);
  }
  yield pieces.encode('', true);
  if (odd.length > 0) throw new DecodingFailure('truncated', 'The input ends in the middle of a UTF-16 character');
}

export async function* fromCodePage(stream: ByteStream, label: string): AsyncGenerator<Uint8Array, undefined> {
  const decoder = new TextDecoder(label);
  const encode = (text: string): Uint8Array => new TextPieces().encode(text.replaceAll('\ufffd', '\udfff'), true);
  // `stream` also keeps Node 20 and 22 from a shortcut that reads windows-1252 as Latin-1.
  for (let piece = await stream.read(); piece; piece = await stream.read()) {
    yield encode(decoder.decode(piece, { stream: true }));
  }
  yield encode(decoder.decode());
}
