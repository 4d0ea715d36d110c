import type { Annotations, Primitive } from '../issues.js';
import { fieldOf, type Node, tagValues } from '../node.js';
import { nodesOf, type Options, ValUnion } from './schema.js';

export class ValDiscriminatedUnion<Key extends string, T extends Options> extends ValUnion<T> {
  declare readonly discriminator: Key;
  declare readonly optionsMap: ReadonlyMap<Primitive, T[number]>;
}

export function taggedOf<Key extends string, T extends Options>(
  key: Key,
  options: T,
  annotations: Annotations,
): ValDiscriminatedUnion<Key, T> {
  const nodes = new Map<Primitive, Node>();
  const optionsMap = new Map<Primitive, T[number]>();
  nodesOf(options, 'v.discriminatedUnion').forEach((option, index) => {
    const tag = option.kind === 'object' ? fieldOf(option, key) : undefined;
    const values = tag ? tagValues(tag) : [];
    if (values.length === 0) {
      throw new TypeError(
        `Option ${index} must be a v.object whose field ${JSON.stringify(key)} is a literal or an enum`,
      );
    }
    for (const value of new Set(values)) {
      if (nodes.has(value)) throw new TypeError(`Two options have ${String(value)} as their ${JSON.stringify(key)}`);
      nodes.set(value, option);
      optionsMap.set(value, options[index]);
    }
  });
  const parts = { discriminator: key, options, optionsMap };
  return new ValDiscriminatedUnion({ kind: 'tagged', key, options: nodes, ...annotations }, parts);
}
