// Looks ahead for an object's tag, which says with what shape the object is to be scanned.
import { Byte } from '../byte';
import { ShapeRecord, Slot } from '../layout';
import { byteAt, DOUBT, get, SLOT_BYTES } from './memory';
import { isOpener, skipContainer, skipScalar } from './skip';
import { skipColon, skipSpace } from './space';
import { decodeString, plainEnd } from './strings';
import { lookUp, lookUpUnits } from './tables';

/** Where the string that `findString` was given ends. */
export let stringEnd: u32 = 0;
const STRING_SLOT = <u32>memory.data(SLOT_BYTES, 16);

/** The entry in `table` of the string at `start`, or 0. */
// @inline
export function findString(start: u32, table: u32): u32 {
  const end = plainEnd(start);
  if (byteAt(end) === Byte.Quote) {
    stringEnd = end + 1;
    return lookUp(table, start, end - start, false);
  }
  stringEnd = decodeString(start, STRING_SLOT);
  if (stringEnd === DOUBT) return 0;
  return lookUpUnits(table, get(STRING_SLOT, Slot.Start), get(STRING_SLOT, Slot.Length));
}

/** Whether `findOption` has passed over a container. */
export let isTagLate = false;

/** The entry of the option that the object's first tag names, or 0. It vouches for nothing. */
export function findOption(start: u32, shape: u32, levels: u32): u32 {
  isTagLate = false;
  let at = skipSpace(start + 1);
  while (byteAt(at) === Byte.Quote) {
    const isTag = findString(at + 1, get(shape, ShapeRecord.Fields)) !== 0;
    const value = skipSpace(skipColon(stringEnd));
    const first = byteAt(value);
    const options = get(shape, ShapeRecord.Options);
    if (isTag && first === Byte.Quote) return findString(value + 1, options);
    if (isOpener(first)) isTagLate = true;
    at = isOpener(first) ? skipContainer(value, levels - 1) : skipScalar(value, first);
    if (at === DOUBT) return 0;
    if (isTag) return lookUp(options, value, at - value, false);
    at = skipSpace(at);
    if (byteAt(at) !== Byte.Comma) return 0;
    at = skipSpace(at + 1);
  }
  return 0;
}
