// Makes strings that own their characters. A slice of a larger text would be cheaper, but would keep that text alive.
import { MAKERS } from './makers.js';

type Slicer = (this: Uint8Array, start: number, end: number) => string;

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Throws a `TypeError` on bytes that are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  return decoder.decode(bytes.subarray(start, end));
}

/** Node's own converters take half the time of a `TextDecoder` call. They are used only where they prove to work. */
function nativeSlicer(name: string, sample: Uint8Array): Slicer | undefined {
  try {
    const slicer: Slicer = Reflect.get(globalThis, 'Buffer').prototype[name];
    return slicer.call(sample, 0, sample.length) === 'a' ? slicer : undefined;
  } catch {
    return undefined;
  }
}

const latin1Slice = nativeSlicer('latin1Slice', Uint8Array.of(0x61));
const utf8Slice = nativeSlicer('utf8Slice', Uint8Array.of(0x61));
const utf16Slice = nativeSlicer('ucs2Slice', new Uint8Array(Uint16Array.of(0x61).buffer));

function longAscii(bytes: Uint8Array, start: number, length: number): string {
  return latin1Slice ? latin1Slice.call(bytes, start, start + length) : decodeUtf8(bytes, start, start + length);
}

/** For bytes that are known to be UTF-8. */
export function checkedText(bytes: Uint8Array, start: number, end: number): string {
  return utf8Slice ? utf8Slice.call(bytes, start, end) : decodeUtf8(bytes, start, end);
}

const HIGH_BITS = 0x80808080;

/** Like `decodeUtf8`, and faster on the short ASCII texts that most items are. Reads up to three bytes past `end`. */
export function itemText(bytes: Uint8Array, view: DataView, start: number, end: number): string {
  if (!latin1Slice || end - start > 1024) return decodeUtf8(bytes, start, end);
  let at = start;
  while (at < end && (view.getInt32(at, true) & HIGH_BITS) === 0) at += 4;
  return at >= end ? latin1Slice.call(bytes, start, end) : decodeUtf8(bytes, start, end);
}

const MOST_ARGUMENTS = 4096;

/** Not by `TextDecoder`, which would replace half a surrogate pair, and takes Latin-1 for Windows-1252. */
function textOfCodes(units: Uint8Array | Uint16Array, start: number, length: number): string {
  let text = '';
  for (let at = 0; at < length; at += MOST_ARGUMENTS) {
    const part = units.subarray(start + at, start + Math.min(length, at + MOST_ARGUMENTS));
    text += String.fromCharCode.apply(null, part as unknown as number[]);
  }
  return text;
}

function longUnits(units: Uint16Array, start: number, length: number, bytes: Uint8Array): string {
  return utf16Slice ? utf16Slice.call(bytes, 2 * start, 2 * (start + length)) : textOfCodes(units, start, length);
}

export function latin1Text(bytes: Uint8Array, start: number, length: number): string {
  return latin1Slice ? latin1Slice.call(bytes, start, start + length) : textOfCodes(bytes, start, length);
}

/** `start` is an index into the array that the maker was made for. */
export type TextMaker = (start: number, length: number) => string;

/** The shared scanner has code of its own. */
export function textMakers(bytes: Uint8Array, isShared: boolean): { ascii: TextMaker; wide: TextMaker } {
  const units = new Uint16Array(bytes.buffer);
  return {
    ascii: MAKERS[isShared ? 0 : 2](bytes, (start, length) => longAscii(bytes, start, length)),
    wide: MAKERS[isShared ? 1 : 2](units, (start, length) => longUnits(units, start, length, bytes)),
  };
}

const lossy = new TextDecoder('utf-8', { ignoreBOM: true });

/** For showing and for keeping: what is not UTF-8 becomes U+FFFD. */
export function lossyText(bytes: Uint8Array, start: number, end: number): string {
  return lossy.decode(bytes.subarray(start, end));
}

/** One character for each byte, and ASCII as it is: for finding things with the engine's own string routines. */
export function byteText(bytes: Uint8Array, start: number, end: number): string {
  return latin1Slice
    ? latin1Slice.call(bytes, start, end)
    : lossyText(
        bytes.slice(start, end).map((byte) => Math.min(byte, 0x7f)),
        0,
        end - start,
      );
}
