/** A function that gives the items in order, starting over after the last. */
export function repeat(items) {
  let index = 0;
  return () => items[index++ % items.length];
}
