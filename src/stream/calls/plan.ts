import { refuseAsSchema } from '../../schema/builders/marks.js';
import type { Node } from '../../schema/node.js';
import type { Surrounding } from '../documents/envelope.js';
import { PathWalk, type Surroundings } from '../documents/path-walk.js';
import type { Engine } from '../engine.js';
import { DocumentFramer } from '../framing/document.js';
import { EventRewriter } from '../framing/events.js';
import type { Framer, FramingSetup } from '../framing/framer.js';
import { LineFramer } from '../framing/lines.js';
import { PrefixRewriter } from '../framing/prefixed.js';
import { RewritingFramer } from '../framing/rewriting.js';
import { SequenceFramer } from '../framing/sequence.js';
import { boundedBy } from '../framing/walk.js';
import type { StreamSettings } from './options.js';

/** How the items of one format are found, and what they must be. */
export interface Plan {
  /** Until the framer names another. */
  readonly item: Node;
  /** Set when the items are a record's `[key, value]` pairs. */
  readonly key?: Node | undefined;
  readonly surroundings?: Surroundings;
  /** Whether an invalid item is told with its path. */
  readonly namesPaths?: boolean;
  readonly hasEvents?: boolean;
  readonly makeFramer: (setup: FramingSetup) => Framer;
}

/** `rest` is set if the schema was that of the whole document. */
export function planCollection(
  collection: Node<'array' | 'record'>,
  settings: StreamSettings,
  engine: Engine,
  rest?: Pick<Surrounding, 'schema' | 'trim'>,
): Plan {
  if (rest && settings.envelope) {
    throw new TypeError(
      "The schema of a whole document is its own envelope. Leave the envelope option out, or pass only the collection's schema: v.stream(v.array(Item), input, { path, envelope })",
    );
  }
  const isRecord = collection.kind === 'record';
  const bounds = boundedBy(isRecord ? [] : collection.checks);
  const surroundings = {};
  const parts = (['header', 'envelope'] as const).flatMap((name): Surrounding[] => {
    const given = settings[name];
    const own = name === 'envelope' ? rest : undefined;
    const schema = given ? (engine.nodeOf(given.schema) ?? refuseAsSchema(given.schema, name)) : own?.schema;
    return schema ? [{ name, schema, parser: engine.parserOf(schema), trim: own?.trim }] : [];
  });
  return {
    item: isRecord ? collection.value : collection.element,
    key: isRecord ? collection.key : undefined,
    surroundings,
    namesPaths: settings.path.length > 0,
    makeFramer: (setup) =>
      new DocumentFramer(setup, () => new PathWalk(settings, isRecord, bounds, parts, surroundings), settings.multiple),
  };
}

export function planLines(item: Node, { prefix }: StreamSettings): Plan {
  const makeFramer: Plan['makeFramer'] = (setup) =>
    prefix ? new RewritingFramer(setup, (lines) => new PrefixRewriter(lines, prefix)) : new LineFramer(setup);
  return { item, makeFramer };
}

export function planValues(item: Node): Plan {
  return { item, makeFramer: (setup) => new SequenceFramer(setup) };
}

export function planEvents(item: Node, settings: StreamSettings): Plan {
  return {
    item,
    hasEvents: true,
    makeFramer: (setup) => new RewritingFramer(setup, (lines) => new EventRewriter(lines, settings, setup.events)),
  };
}
