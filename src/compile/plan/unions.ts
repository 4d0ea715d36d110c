// A union takes its first option that accepts. A reader's refusal is only a doubt, though: a repeated key may yet mend
// the value. So the reader tries a later option only where its success proves that no earlier one would have won.
import type { Primitive } from '../../schema/issues.js';
import { fieldOf, type Node, tagValues } from '../../schema/node.js';
import { isRequired, type JsonType, jsonTypesOf, keepsInput } from './traits.js';

export interface Attempts {
  readonly options: readonly Node[];
  /** False if some options had to be left out or narrowed, so that the interpreter must decide when these fail. */
  readonly complete: boolean;
}

const ABSENT: Node = { kind: 'optional', inner: { kind: 'type', name: 'never' } };
const MAX_LEVELS = 4;

/** The node that decides on a value that is present. */
function bare(node: Node, levels = MAX_LEVELS): Node {
  if (node.kind === 'lazy' && levels > 0) return bare(node.resolve(), levels - 1);
  return node.kind === 'optional' || node.kind === 'default' ? bare(node.inner, levels) : node;
}

const isClosed = (node: Node): boolean => node.kind === 'literal' || node.kind === 'enum';

/** Whether no JSON value passes both. */
function areDisjoint(first: Node, second: Node, levels = MAX_LEVELS): boolean {
  const [a, b] = [bare(first), bare(second)];
  const types = jsonTypesOf(b);
  if (!jsonTypesOf(a).some((type) => types.includes(type))) return true;
  if (isClosed(a) && isClosed(b)) return !tagValues(a).some((value) => tagValues(b).includes(value));
  if (levels === 0) return false;
  if (a.kind === 'tuple' && b.kind === 'tuple') {
    if (!a.rest && !b.rest && a.items.length !== b.items.length) return true;
    return a.items.some((item, index) => index < b.items.length && areDisjoint(item, b.items[index], levels - 1));
  }
  if (a.kind !== 'object' || b.kind !== 'object') return false;
  const refusesKeyOf = (strict: Node<'object'>, other: Node<'object'>): boolean =>
    strict.extras === 'strict' && other.fields.some(([key, field]) => !fieldOf(strict, key) && isRequired(field));
  if (refusesKeyOf(a, b) || refusesKeyOf(b, a)) return true;
  return a.fields.some(([key, field]) => {
    const other = fieldOf(b, key);
    return other !== undefined && (isRequired(field) || isRequired(other)) && areDisjoint(field, other, levels - 1);
  });
}

/** `option`, narrowed if need be to objects that lack a key which `earlier` requires. */
function apartFrom(earlier: Node, option: Node): Node | undefined {
  if ((keepsInput(earlier) && keepsInput(option)) || areDisjoint(earlier, option)) return option;
  const [a, b] = [bare(earlier), bare(option)];
  if (a.kind !== 'object' || b.kind !== 'object') return undefined;
  const telling = a.fields.find(([key, field]) => !fieldOf(b, key) && isRequired(field));
  return telling && { ...b, fields: [...b.fields, [telling[0], ABSENT]] };
}

/** The options as a tagged union, if they are objects that one key tells apart. It accepts the same values. */
function asTagged(options: readonly Node[]): Node | undefined {
  const objects = options.map((option) => bare(option)).filter((option) => option.kind === 'object');
  if (objects.length < options.length) return undefined;
  for (const [key] of objects[0].fields) {
    const tags = objects.map((object) => fieldOf(object, key));
    if (!tags.every((tag) => tag !== undefined && isClosed(tag))) continue;
    const pairs = objects.flatMap((object, index) =>
      tagValues(tags[index] as Node).map((value): [Primitive, Node] => [value, object]),
    );
    const byTag = new Map(pairs);
    if (byTag.size === pairs.length) return { kind: 'tagged', key, options: byTag };
  }
  return undefined;
}

/** The options that may accept a value of `type`, in order; those that a tag tells apart count as one. */
export function candidatesFor(node: Node<'union'>, type: JsonType): readonly Node[] {
  const options = node.options.filter((option) => jsonTypesOf(option).includes(type));
  const tagged = type === 'object' && options.length > 1 ? asTagged(options) : undefined;
  return tagged ? [tagged] : options;
}

export function attemptsFor(node: Node<'union'>, type: JsonType): Attempts {
  const candidates = candidatesFor(node, type);
  const options = candidates.flatMap((option, index) => {
    let narrowed: Node | undefined = option;
    for (const earlier of candidates.slice(0, index)) narrowed &&= apartFrom(earlier, narrowed);
    return narrowed ?? [];
  });
  return { options, complete: candidates.every((candidate, index) => candidate === options[index]) };
}
