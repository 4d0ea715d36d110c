import type { Node } from '../schema/node.js';
import { once } from '../schema/values.js';
import { collectionIn } from './collection.js';
import { DRAFT_2020, type JsonSchema } from './dialects.js';
import { Engine } from './engine.js';
import { Linker } from './linker.js';
import { Lowering } from './lower.js';
import { Registry } from './registry.js';
import { vet } from './vet.js';

/** A copy as JSON has it, so that later changes to the document, and members that are not JSON, have no effect. */
function copyOf(document: unknown): unknown {
  return typeof document === 'object' ? JSON.parse(JSON.stringify(document)) : document;
}

/** The description of the document that was found at `uri`. */
export function loadDocument(
  document: unknown,
  uri: string,
  refs: Iterable<[string, unknown]>,
  formats: boolean,
): Node<'judged'> {
  const registry = new Registry(refs, vet);
  const source = registry.add(copyOf(document), uri, DRAFT_2020);
  const linker = new Linker(registry, formats);
  const root = linker.link(source);
  const lowering = new Lowering(new Engine(linker));
  return {
    ...lowering.judged(root),
    collection: once(() => collectionIn(root, lowering)),
    document: (isDraft7) => {
      if (typeof source === 'boolean') return source ? {} : { not: {} };
      const fits = registry.isSelfContained && registry.homeOf(source).dialect.isDraft7 === isDraft7;
      return fits ? (copyOf(source) as Exclude<JsonSchema, boolean>) : undefined;
    },
  };
}
