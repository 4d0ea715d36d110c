import type { Node } from '../schema/node.js';
import { ignore, once } from '../schema/values.js';
import { collectionIn } from './collection.js';
import { copyOf } from './copy.js';
import { type DialectName, dialectNamed } from './dialects.js';
import type { JsonSchema } from './json.js';
import { Linker } from './linker.js';
import { Lowering } from './lower.js';
import { outliner } from './outline.js';
import { type Home, Registry } from './registry.js';
import { vet } from './vet.js';

export interface LoadOptions {
  readonly refs: Iterable<[string, unknown]>;
  readonly formats: boolean;
  /** For documents that name none. */
  readonly dialect: DialectName | undefined;
  /** False for documents that are known to be well formed. */
  readonly vets: boolean;
}

/** The description of the document that was found at `uri`. */
export function loadDocument(
  document: unknown,
  uri: string,
  { refs, formats, dialect, vets }: LoadOptions,
): { node: Node<'keywords'>; idleNullable: Home | undefined } {
  const registry = new Registry(refs, vets ? vet : ignore);
  const source = registry.add(copyOf(document), uri, dialectNamed(dialect));
  const linker = new Linker(registry, formats);
  const root = linker.link(source);
  const lowering = new Lowering();
  const node: Node<'keywords'> = {
    ...lowering.nodeFor(root),
    collection: once(() => collectionIn(root, lowering)),
    outline: once(() => outliner(lowering)([root])),
    linked: () => root,
    document: (isDraft7) => {
      if (typeof source === 'boolean') return source ? {} : { not: {} };
      const fits =
        registry.isSelfContained && registry.homeOf(source).dialect.name === (isDraft7 ? 'draft-07' : '2020-12');
      return fits ? (copyOf(source) as Exclude<JsonSchema, boolean>) : undefined;
    },
  };
  return { node, idleNullable: linker.idleNullable };
}
