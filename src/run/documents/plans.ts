// Plans for a schema that describes more than one item.
import { Byte } from '../../scan/byte.js';
import { REPEATED_ELEMENT } from '../../schema/messages.js';
import { type Effect, type Node, type StreamedArray, UNKNOWN } from '../../schema/node.js';
import { outlineOf } from '../../schema/outline.js';
import type { StreamSettings } from '../../stream/calls/options.js';
import type { Plan } from '../../stream/calls/plan.js';
import { PathWalk } from '../../stream/documents/path-walk.js';
import { DocumentFramer } from '../../stream/framing/document.js';
import type { FramingSetup } from '../../stream/framing/framer.js';
import { boundedBy, type Collection } from '../../stream/framing/walk.js';
import { Digest } from '../../stream/unique/digest.js';
import { Added, SeenValues } from '../../stream/unique/seen.js';
import { holdsRecords, meaningAt } from './array-meaning.js';
import { Remainder } from './remainder.js';
import { SchemaWalk } from './schema-walk.js';

/** Gives a function that is called as an array begins, and gives the schema of its elements. */
function elementSchemas(): (array: StreamedArray) => Node {
  const unique = new Map<Node, Node>();
  const [digest, words] = [new Digest(), new Int32Array(3)];
  let seen: SeenValues;
  const effect: Effect = (value, context) => {
    digest.ofValue(value).write(words, 0);
    const entry = seen.add(words, 0, 0);
    if (entry !== Added.New && seen.firstOf(entry))
      context.addIssue({ code: 'custom', message: REPEATED_ELEMENT, params: { keyword: 'uniqueItems' } });
  };
  return ({ element, isUnique }) => {
    if (!isUnique) return element;
    seen = new SeenValues();
    const refined = unique.get(element) ?? { kind: 'refine', inner: element, effect };
    unique.set(element, refined);
    return refined;
  };
}

/** One document against its own schema. */
export function planWholeDocument(document: Node, { multiple }: StreamSettings): Plan {
  const beginArray = elementSchemas();
  const remainders: Map<Node, Remainder>[] = [];
  const remainderOf = (schema: Node, nesting: number): Remainder => {
    remainders[nesting] ??= new Map();
    const remainder = remainders[nesting].get(schema) ?? new Remainder(schema);
    remainders[nesting].set(schema, remainder);
    return remainder;
  };
  return {
    item: UNKNOWN,
    namesPaths: true,
    makeFramer: (setup) =>
      new DocumentFramer(setup, () => new SchemaWalk({ setup, beginArray, remainderOf }, document), multiple),
  };
}

/** Until an element shows which is meant, it is invalid either way. */
function eitherCollection(schema: Node, array: StreamedArray, setup: FramingSetup): Collection {
  const [asItems, asWhole, beginArray] = [boundedBy([]), boundedBy(array.checks), elementSchemas()];
  let chosen: Collection | undefined;
  return {
    admit: (index, window) => {
      if (chosen === asWhole && index === 0) setup.useSchema(beginArray(array));
      if (chosen) return chosen.admit(index, window);
      const reading = meaningAt(window, schema, array.element);
      if (!reading) return 0;
      chosen = { items: asItems, whole: asWhole, neither: undefined }[reading];
      const isItem = reading === 'items' || (!chosen && window.bytes[window.at] === Byte.OpenBracket);
      setup.useSchema(isItem ? schema : beginArray(array));
      return chosen?.admit(index, window) ?? 1;
    },
    close: (length, window) => (chosen ?? (holdsRecords(array.element) ? asWhole : asItems)).close(length, window),
  };
}

/** For a schema of an array, which may describe the input's array or each of its elements. Gives nothing for any other. */
export function planEitherArray(schema: Node, settings: StreamSettings): Plan | undefined {
  const array = outlineOf(schema).array();
  const makeFramer = (setup: FramingSetup, described: StreamedArray): DocumentFramer => {
    const collection = eitherCollection(schema, described, setup);
    return new DocumentFramer(setup, () => new PathWalk(settings, false, collection), settings.multiple);
  };
  return (
    array && { item: schema, namesPaths: settings.path.length > 0, makeFramer: (setup) => makeFramer(setup, array) }
  );
}
