import { damaged } from './damage.mjs';
import { createRandom } from './random.mjs';

const SEED = 1;
const PIECE_LENGTH = 64 * 1024;

export const FORMATS = {
  array: { open: '[', separator: ',', close: ']' },
  lines: { open: '', separator: '\n', close: '\n' },
};

/**
 * Yields a document of at least `size` bytes in pieces, and returns how many items it holds.
 * A smaller size gives the first items of a larger one.
 */
export function* documentPieces(workload, { format, size, sharedDir }) {
  const { open, separator, close } = FORMATS[format];
  const { serialize = JSON.stringify, damagedShare = 0 } = workload;
  const random = createRandom(SEED);
  const nextItem = workload.items(random, sharedDir);
  const originalTexts = format === 'array' ? workload.arrayTexts?.(sharedDir) : undefined;

  function itemText(index) {
    const item = nextItem();
    if (random.chance(damagedShare)) return serialize(damaged(item, random));
    return originalTexts ? originalTexts[index % originalTexts.length] : serialize(item);
  }

  let piece = open;
  let count = 0;
  for (let bytes = 0; bytes < size; count++) {
    const text = (count === 0 ? '' : separator) + itemText(count);
    bytes += Buffer.byteLength(text);
    piece += text;
    if (piece.length >= PIECE_LENGTH) {
      yield piece;
      piece = '';
    }
  }
  yield piece + close;
  return count;
}
