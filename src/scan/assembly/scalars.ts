// Notes a scalar in its slot, as far as the shape wants it.
import { Byte } from '../byte';
import { Entry, Kind, ShapeRecord, Slot, Tag, Want } from '../layout';
import { byteAt, DOUBT, fill, get, set } from './memory';
import { scanNumber } from './numbers';
import { noteRepeat } from './repeats';
import { kindOfLiteral, literalEnd } from './skip';
import { decodeString, narrow, plainEnd, skipRichString } from './strings';
import { lookUp } from './tables';

/** Shorter strings gain nothing by it, and may be repeats. */
const FEWEST_NARROWED: u32 = 200;

// @inline
export function wants(shape: u32, want: Want): bool {
  return (get(shape, ShapeRecord.Wants) & want) !== 0;
}

function noteRichString(start: u32, firstRich: u32, shape: u32, slot: u32): u32 {
  if (!wants(shape, Want.Text)) {
    fill(slot, Kind.Undecoded, 0, 1);
    return skipRichString(firstRich);
  }
  const end = decodeString(start, slot);
  if (end === DOUBT) return DOUBT;
  if (get(slot, Slot.Length) >= FEWEST_NARROWED) narrow(slot);
  if (wants(shape, Want.Repeats)) noteRepeat(start, end - 1 - start, shape, slot);
  return end;
}

/** `start` is the address after the opening quote. */
// @inline
export function noteString(start: u32, shape: u32, slot: u32): u32 {
  const end = plainEnd(start);
  if (byteAt(end) !== Byte.Quote) return noteRichString(start, end, shape, slot);
  fill(slot, Kind.Ascii, start, end - start);
  const words = get(shape, ShapeRecord.Words);
  if (words !== 0) {
    const word = lookUp(words, start, end - start, false);
    if (word !== 0) set(slot, Slot.Kind, Kind.Ascii | (get(word, Entry.Number) << Tag.NumberShift));
  } else if (wants(shape, Want.Repeats)) noteRepeat(start, end - start, shape, slot);
  return end + 1;
}

// @inline
function noteNumber(start: u32, shape: u32, slot: u32): u32 {
  if (wants(shape, Want.Number)) return scanNumber(start, slot, true);
  const end = scanNumber(start, 0, false);
  fill(slot, Kind.Spelled, start, end - start);
  return end;
}

// @inline
export function noteScalar(at: u32, first: u32, shape: u32, slot: u32): u32 {
  if (first === Byte.Quote) return noteString(at + 1, shape, slot);
  if (first <= <u32>Byte.Nine) return noteNumber(at, shape, slot);
  const kind = kindOfLiteral(at);
  set(slot, Slot.Kind, kind);
  return literalEnd(at, kind);
}
