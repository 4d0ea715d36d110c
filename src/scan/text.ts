// Makes strings that own their characters. A slice of a larger text would be cheaper, but would keep that text alive.

type Slicer = (this: Uint8Array, start: number, end: number) => string;
type ShortMaker = (codes: Uint8Array | Uint16Array, start: number, length: number) => string;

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

/** Up to this length one `String.fromCharCode` call beats a call into the runtime. */
const SHORT = 26;

const spread: ShortMaker = (codes, start, length) =>
  String.fromCharCode.apply(null, codes.subarray(start, start + length) as unknown as number[]);
const shortMakers = { ofBytes: spread, ofUnits: spread };

/** `String.fromCharCode` is fast only with a fixed number of arguments, so one call for each length is generated. */
export function generateShortMakers(): void {
  if (shortMakers.ofBytes !== spread) return;
  const cases = Array.from({ length: SHORT + 1 }, (_, length) => {
    const codes = Array.from({ length }, (_, index) => `codes[start + ${index}]`);
    return `case ${length}: return String.fromCharCode(${codes.join(', ')});`;
  });
  // Two functions with distinct texts, so that each is optimised for one type of array.
  for (const name of ['ofBytes', 'ofUnits'] as const) {
    const source = `return function ${name}(codes, start, length) { switch (length) {\n${cases.join('\n')}\n} };`;
    shortMakers[name] = new Function(source)();
  }
}

export function asciiText(bytes: Uint8Array, start: number, length: number): string {
  if (length <= SHORT) return shortMakers.ofBytes(bytes, start, length);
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

/** `units` and `bytes` cover the same memory, and `start` counts bytes. `TextDecoder` would replace half a pair. */
export function unitsText(units: Uint16Array, bytes: Uint8Array, start: number, length: number): string {
  if (length <= SHORT) return shortMakers.ofUnits(units, start >> 1, length);
  if (utf16Slice) return utf16Slice.call(bytes, start, start + 2 * length);
  let text = '';
  for (let at = 0; at < length; at += MOST_ARGUMENTS) {
    text += spread(units, (start >> 1) + at, Math.min(length - at, MOST_ARGUMENTS));
  }
  return text;
}
