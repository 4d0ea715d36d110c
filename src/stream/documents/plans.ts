// Plans for a schema that describes more than one item.
import { jsonTypesOf } from '../../compile/plan/traits.js';
import { lossyText } from '../../scan/text.js';
import type { Window } from '../../scan/window.js';
import { REPEATED_ELEMENT } from '../../schema/messages.js';
import { type Effect, type Node, type StreamedArray, UNKNOWN } from '../../schema/node.js';
import { outlineOf } from '../../schema/outline.js';
import { DocumentFramer } from '../framing/document.js';
import type { FramingSetup } from '../framing/framer.js';
import { boundedBy, type Collection } from '../framing/walk.js';
import type { StreamSettings } from '../options.js';
import type { Plan } from '../plan.js';
import { Digests } from './digests.js';
import { PathWalk } from './path-walk.js';
import { Remainder } from './remainder.js';
import { SchemaWalk } from './schema-walk.js';

/** Gives a function that is called as an array begins, and gives the schema of its elements. */
function elementSchemas(): (array: StreamedArray) => Node {
  const unique = new Map<Node, Node>();
  let seen: Digests | undefined;
  const effect: Effect = (value, context) => {
    if (!seen?.add(value))
      context.addIssue({ code: 'custom', message: REPEATED_ELEMENT, params: { keyword: 'uniqueItems' } });
  };
  return ({ element, isUnique }) => {
    seen = isUnique ? new Digests() : undefined;
    if (!isUnique) return element;
    const refined = unique.get(element) ?? { kind: 'refine', inner: element, effect };
    unique.set(element, refined);
    return refined;
  };
}

/** One document against its own schema. */
export function planWholeDocument(document: Node, { multiple }: StreamSettings): Plan {
  const [outline, remainder, beginArray] = [outlineOf(document), new Remainder(document), elementSchemas()];
  return {
    item: UNKNOWN,
    namesPaths: true,
    makeFramer: (setup) =>
      new DocumentFramer(setup, () => new SchemaWalk(setup, outline, remainder, beginArray), multiple),
  };
}

const LONGEST_OPENING = 256;
const TYPES: Record<string, string> = {
  '[': 'array',
  '{': 'object',
  '"': 'string',
  t: 'boolean',
  f: 'boolean',
  n: 'null',
};

/** The first character of a value and, for as long as that is `[`, of its first element. Nothing until they have come. */
function openingOf({ bytes, at, end, ended }: Window): string | undefined {
  const text = lossyText(bytes, at, Math.min(end, at + LONGEST_OPENING)).replace(/\s/g, '');
  return /^\[*[^[]/.exec(text)?.[0] ?? (ended || end - at >= LONGEST_OPENING ? text : undefined);
}

function admits(schema: Node, type: string): boolean {
  const outline = outlineOf(schema);
  // A schema of another library that calls the user's functions says nothing else of its type.
  if (schema.kind === 'foreign' && outline.array())
    return type === 'array' || (type === 'null' && schema.adapted?.inside() !== undefined);
  return outline.admits?.(type) ?? jsonTypesOf(schema).some((each) => each === type);
}

function mayFit(schema: Node, opening: string): boolean {
  if (opening === '' || opening === ']') return true;
  const array = opening[0] === '[' && outlineOf(schema).array();
  return admits(schema, TYPES[opening[0]] ?? 'number') && (!array || mayFit(array.element, opening.slice(1)));
}

/** Until an element shows which is meant, it is invalid either way. If it could fit both, the schema is that of an item. */
function eitherCollection(schema: Node, array: StreamedArray, setup: FramingSetup): Collection {
  const [asItems, asWhole, beginArray] = [boundedBy([]), boundedBy(array.checks), elementSchemas()];
  let chosen: Collection | undefined;
  return {
    admit: (index, window) => {
      if (chosen === asWhole && index === 0) setup.useSchema(beginArray(array));
      if (chosen) return chosen.admit(index, window);
      const opening = openingOf(window);
      if (opening === undefined) return 0;
      chosen = mayFit(schema, opening) ? asItems : mayFit(array.element, opening) ? asWhole : undefined;
      setup.useSchema(chosen === asItems || (!chosen && opening[0] === '[') ? schema : beginArray(array));
      return chosen?.admit(index, window) ?? 1;
    },
    close: (length, window) => {
      const holdsRecords = !admits(array.element, 'number') && admits(array.element, 'object');
      (chosen ?? (holdsRecords ? asWhole : asItems)).close(length, window);
    },
  };
}

/** For a schema of an array, which may describe the input's array or each of its elements. Gives nothing for any other. */
export function planEitherArray(schema: Node, settings: StreamSettings): Plan | undefined {
  const array = outlineOf(schema).array();
  const makeFramer = (setup: FramingSetup, described: StreamedArray): DocumentFramer => {
    const collection = eitherCollection(schema, described, setup);
    return new DocumentFramer(setup, () => new PathWalk(settings, false, collection, {}), settings.multiple);
  };
  return (
    array && { item: schema, namesPaths: settings.path.length > 0, makeFramer: (setup) => makeFramer(setup, array) }
  );
}
