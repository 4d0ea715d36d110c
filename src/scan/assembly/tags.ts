// Looks ahead for an object's tag, which says with what shape or rule the object is to be scanned.
import { Byte } from '../byte';
import { Owner } from '../layout';
import { byteAt, DOUBT, get } from './memory';
import { isOpener, skipContainer, skipScalar } from './skip';
import { skipColon, skipSpace } from './space';
import { findString, lookUp, stringEnd } from './tables';

/** How many of the open objects have had a container passed over on the way to their tag. */
export let lateTags: u32 = 0;

// @inline
export function setLateTags(count: u32): void {
  lateTags = count;
}

/** Whether `findOption` has passed over a container. */
export let isTagLate = false;

/** The entry of the option that the object's first tag names, or 0. It vouches for nothing. */
// @inline
export function findOption(start: u32, shape: u32, levels: u32): u32 {
  isTagLate = false;
  let at = skipSpace(start + 1);
  while (byteAt(at) === Byte.Quote) {
    const isTag = findString(at + 1, get(shape, Owner.Fields)) !== 0;
    const value = skipSpace(skipColon(stringEnd));
    const first = byteAt(value);
    const options = get(shape, Owner.Options);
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
