import { opens } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { eachEntry, keyAt, type Span } from '../../scan/spans.js';
import { TypeBit } from './layout.js';
import { Place } from './places.js';

const TYPES: Readonly<Record<string, TypeBit>> = {
  n: TypeBit.Null,
  t: TypeBit.Boolean,
  f: TypeBit.Boolean,
  '"': TypeBit.String,
  '[': TypeBit.Array,
  '{': TypeBit.Object,
};

/** This defines what is counted. The WebAssembly walker only does it faster. Gives the value's end, if it has found it. */
export function walkPlainly(bytes: Uint8Array, start: number, place: Place, levels: number): number | undefined {
  if (!opens(bytes[start]) || levels === 0) return undefined;
  const inner = bytes[start] === Byte.OpenBrace ? place.enterObject() : place.enterArray();
  if (!inner) return undefined;
  return eachEntry(bytes, start, (key, at) => {
    const member = inner === place ? place.member(keyAt(bytes, key as Span)) : inner;
    if (member instanceof Place) return walkPlainly(bytes, at, member, levels - 1);
    member.count++;
    member.types |= TYPES[String.fromCharCode(bytes[at])] ?? TypeBit.Number;
    return undefined;
  });
}
