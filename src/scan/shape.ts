// A shape tells the scanner what is wanted at one place of an item, and at the places below it.
import { Owner, ShapeRecord, Want } from './layout.js';
import { type Packed, Packer } from './packer.js';

const NONE: ReadonlyMap<string, never> = new Map<string, never>();

export class Shape {
  /** `Want` flags. */
  wants = 0;
  /** The members that get a slot each, in the order of the slots. */
  fields: ReadonlyMap<string, Shape> = NONE;
  element: Shape | undefined;
  /** For the other members. Without it they are only counted. */
  extras: { readonly key: Shape; readonly value: Shape } | undefined;
  /** The strings that get a number, from 1. */
  words: ReadonlyMap<string, number> = NONE;
  /** In place of fields: the shapes that objects get by the text of their tag, which are numbered from 1. */
  choice: { readonly key: string; readonly options: ReadonlyMap<string, Shape | undefined> } | undefined;
}

const ANY_KEY = new Shape();
ANY_KEY.wants = Want.Text | Want.Repeats;

/** For values that are kept as they are. */
export const ANY_VALUE = new Shape();
ANY_VALUE.wants = Want.Text | Want.Number | Want.Whole;

/** Settles wants that contradict each other. */
function settled(shape: Shape): Omit<Shape, 'choice'> {
  let refused = shape.wants & Want.Spelling ? Want.Number : 0;
  // A slot has room for one number.
  if (shape.words.size > 0) refused |= Want.Repeats;
  // Listing is faster with no fields to look for.
  if (shape.extras && shape.fields.size === 0) refused |= Want.Fields;
  // What is noted for a schema is not all, so the whole value then comes from `JSON.parse`.
  if (shape.wants & Want.Fields || shape.element || shape.choice) refused |= Want.Whole;
  const wants = shape.wants & ~refused;
  const { fields, words } = shape;
  if (!(wants & Want.Whole)) return { wants, fields, element: shape.element, extras: shape.extras, words };
  return { wants, fields, element: ANY_VALUE, extras: { key: ANY_KEY, value: ANY_VALUE }, words };
}

function write(packer: Packer<Shape>, shape: Shape, place: number): void {
  const { wants, fields, element, extras, words } = settled(shape);
  const { choice } = shape;
  packer.words[place + ShapeRecord.Wants] = wants;
  packer.words[place + ShapeRecord.Credit] = -1;
  packer.pointTo(place + ShapeRecord.Element, element);
  packer.pointTo(place + ShapeRecord.ExtraKey, extras?.key);
  packer.pointTo(place + ShapeRecord.Extra, extras?.value);
  if (words.size > 0) packer.table(place + ShapeRecord.Words, words.keys(), 1);
  if (wants & Want.Fields) {
    packer.words[place + ShapeRecord.FieldCount] = fields.size;
    packer.table(place + Owner.Fields, fields.keys(), 0, fields);
  } else if (choice) {
    packer.table(place + Owner.Fields, [choice.key], 0);
    packer.table(place + Owner.Options, choice.options.keys(), 1, choice.options);
  }
}

/** The root stands first, and after it the shape for the keys of a streamed record. */
export function pack(root: Shape): Packed {
  const packer = new Packer<Shape>(ShapeRecord.Size);
  const key = new Shape();
  key.wants = Want.Text;
  return packer.pack([root, key], (shape, place) => write(packer, shape, place));
}
