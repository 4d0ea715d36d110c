// A schema of an array may describe the input's array or each of its elements. The types of the elements tell which.
import { jsonTypesOf } from '../../compile/plan/traits.js';
import { lossyText } from '../../scan/text.js';
import type { Window } from '../../scan/window.js';
import type { Node } from '../../schema/node.js';
import { outlineOf } from '../../schema/outline.js';

export type ArrayMeaning = 'items' | 'whole' | 'neither';

const MOST_BYTES = 4096;
const MOST_VOTES = 5;
const TYPES: Record<string, string> = {
  '[': 'array',
  '{': 'object',
  '"': 'string',
  t: 'boolean',
  f: 'boolean',
  n: 'null',
};

/** Of each element ahead: its first character and, for as long as that is `[`, that of its first element. */
function openingsAhead({ bytes, at, end, ended }: Window): { openings: string[]; areAll: boolean } {
  const text = lossyText(bytes, at, Math.min(end, at + MOST_BYTES))
    .replace(/"(?:[^"\\]|\\.?)*"?/gs, '"')
    .replace(/\s/g, '');
  const starts = [0];
  let depth = 0;
  for (let index = 0; index < text.length && depth >= 0 && starts.length <= MOST_VOTES; index++) {
    if ('[{'.includes(text[index])) depth++;
    else if (']}'.includes(text[index])) depth--;
    else if (text[index] === ',' && depth === 0) starts.push(index + 1);
  }
  const openings = starts.slice(0, MOST_VOTES).flatMap((start) => /^\[*[^[]/.exec(text.slice(start)) ?? []);
  return { openings, areAll: ended || depth < 0 || end - at >= MOST_BYTES || openings.length === MOST_VOTES };
}

function admits(schema: Node, type: string): boolean {
  const outline = outlineOf(schema);
  // A schema of another library that calls the user's functions says nothing else of its type.
  if (schema.kind === 'foreign' && outline.array())
    return type === 'array' || (type === 'null' && schema.adapted?.inside() !== undefined);
  return outline.admits?.(type) ?? jsonTypesOf(schema).some((each) => each === type);
}

function mayFit(schema: Node, opening: string): boolean {
  if (opening === ']') return true;
  const array = opening[0] === '[' && outlineOf(schema).array();
  return admits(schema, TYPES[opening[0]] ?? 'number') && (!array || mayFit(array.element, opening.slice(1)));
}

/** Whether the elements are of a kind that lists of rows are not made of, so that even an empty input is the whole. */
export function holdsRecords(element: Node): boolean {
  return !admits(element, 'number') && admits(element, 'object');
}

/**
 * What the next element is an instance of, or nothing until more has come. If it could fit both, the schema is that of
 * an item. It may itself be the faulty one, so those after it can outvote the whole.
 */
export function meaningAt(window: Window, schema: Node, element: Node): ArrayMeaning | undefined {
  const { openings, areAll } = openingsAhead(window);
  const votes = openings.map((opening): ArrayMeaning => {
    if (mayFit(schema, opening)) return 'items';
    return mayFit(element, opening) ? 'whole' : 'neither';
  });
  if (votes[0] === 'items' || votes[0] === 'neither') return votes[0];
  if (!areAll) return undefined;
  const count = (reading: ArrayMeaning): number => votes.filter((vote) => vote === reading).length;
  return count('whole') >= Math.max(1, count('items')) ? 'whole' : 'items';
}
