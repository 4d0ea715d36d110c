// Containers that are kept as they are go to `JSON.parse`, which is faster on one array of them than on each alone.
import { Byte } from '../byte';
import { Address, Limit } from '../layout';

/** After the last byte so far, which is a comma or the opening bracket. */
export let gatheredEnd: u32 = 0;
let count: u32 = 0;

// @inline
export function beginGathering(): void {
  store<u8>(Address.Gathered, Byte.OpenBracket);
  gatheredEnd = Address.Gathered + 1;
  count = 0;
}

/** Gives the text's index in the array, or -1 if there is no room for it. */
export function gather(start: u32, length: u32): i32 {
  if (gatheredEnd + length > <u32>(Address.Input - Limit.Padding)) return -1;
  for (let copied: u32 = 0; copied < length; copied += 16) v128.store(gatheredEnd + copied, v128.load(start + copied));
  store<u8>(gatheredEnd + length, Byte.Comma);
  gatheredEnd += length + 1;
  return count++;
}
