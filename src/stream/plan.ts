import type { Node } from '../schema/node.js';
import { Envelope } from './envelope.js';
import { DocumentFramer } from './framing/document.js';
import type { Framer, FramingSetup } from './framing/framer.js';
import type { StreamSettings } from './options.js';

/** How the items of one format are found, and what they must be. */
export interface Plan {
  readonly item: Node;
  /** Set when the items are a record's `[key, value]` pairs. */
  readonly key?: Node | undefined;
  readonly envelope?: Envelope | undefined;
  readonly makeFramer: (setup: FramingSetup) => Framer;
}

export function planDocument(collection: Node<'array' | 'record'>, settings: StreamSettings): Plan {
  const { path } = settings;
  if (settings.envelope && path.length === 0) {
    throw new TypeError('envelope needs the path option: it is what remains of a document around that path');
  }
  const envelope = settings.envelope && new Envelope(settings.envelope, settings);
  const isRecord = collection.kind === 'record';
  const checks = isRecord ? [] : collection.checks;
  return {
    ...(isRecord ? { item: collection.value, key: collection.key } : { item: collection.element }),
    envelope,
    makeFramer: (setup) => new DocumentFramer(setup, { path, isRecord, checks, recorder: envelope }),
  };
}

/** `Format` is the framer of lines or of values. It is passed in, so that a bundle holds only the one that it uses. */
export function planItems(Format: new (setup: FramingSetup) => Framer, item: Node, settings: StreamSettings): Plan {
  if (settings.path.length > 0 || settings.envelope) {
    throw new TypeError('path and envelope are options of v.stream, for a collection inside one document');
  }
  return { item, makeFramer: (setup) => new Format(setup) };
}
