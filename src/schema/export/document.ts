import type { Keywords } from '../checks/check.js';
import type { PathKey } from '../issues.js';
import type { Node } from '../node.js';
import { formatPath } from '../text.js';
import { isMembers } from '../values.js';
import { annotated, EXPORTERS, type Exporting } from './kinds.js';

export interface JSONSchemaOptions {
  /** Default `'draft-2020-12'`. */
  target?: 'draft-2020-12' | 'draft-07' | undefined;
  /** Whether to describe what the schema accepts or what it gives. Default `'output'`. */
  io?: 'input' | 'output' | undefined;
}

const DIALECTS = new Map([
  ['draft-2020-12', 'https://json-schema.org/draft/2020-12/schema'],
  ['draft-07', 'http://json-schema.org/draft-07/schema#'],
]);
// A `v.lazy` that builds a new schema on every call never repeats itself.
const MAX_NESTED_DEFINITIONS = 200;

/** A document's own references, moved to where the document now stands. */
function rebased(value: unknown, base: string): unknown {
  if (Array.isArray(value)) return value.map((element) => rebased(element, base));
  if (!isMembers(value)) return value;
  const moved = (key: string, member: unknown): unknown =>
    key === '$ref' && typeof member === 'string' ? member.replace(/^#(?=\/|$)/, base) : rebased(member, base);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, moved(key, member)]));
}

export function toDocument(schema: Node, { target = 'draft-2020-12', io = 'output' }: JSONSchemaOptions): Keywords {
  const $schema = DIALECTS.get(target);
  if (!$schema) throw new RangeError(`The target must be 'draft-2020-12' or 'draft-07', not ${JSON.stringify(target)}`);
  if (io !== 'input' && io !== 'output') throw new RangeError("io must be 'input' or 'output'");
  const isDraft7 = target === 'draft-07';
  const section = isDraft7 ? 'definitions' : '$defs';
  const root = schema.kind === 'lazy' && schema.description === undefined ? schema.resolve() : schema;
  const definitions: Keywords = {};
  const references = { closed: new Map([[root, '#']]), open: new Map<Node, string>() };
  let nesting = 0;

  const define = (write: (reference: string) => unknown): Keywords => {
    const name = `schema${Object.keys(definitions).length + 1}`;
    definitions[name] = true;
    definitions[name] = write(`#/${section}/${name}`);
    return { $ref: `#/${section}/${name}` };
  };

  const convert = (node: Node, path: readonly PathKey[], open: boolean): Keywords => {
    const refuse = (what: string): never => {
      const place = formatPath(path).replaceAll('["*"]', '[*]') || 'the root';
      throw new TypeError(`${what} cannot be expressed in JSON Schema, at ${place}`);
    };
    const exporting: Exporting = {
      io,
      isDraft7,
      open,
      refuse,
      part: (part, key) => convert(part, key === undefined ? path : [...path, key], open),
      opened: (part) => convert(part, path, io === 'output'),
      reference: (part) => {
        const known = references[open ? 'open' : 'closed'];
        if (known.has(part)) return { $ref: known.get(part) };
        if (++nesting > MAX_NESTED_DEFINITIONS) refuse('A v.lazy that builds a new schema at every level');
        const reference = define((name) => known.set(part, name) && convert(part, path, open));
        nesting--;
        return reference;
      },
      embed: ({ $schema: _, ...body }) => {
        if (!JSON.stringify(body).includes('"$ref"') || node === root) return body;
        // Under an `$id` of its own, a document's references keep their meaning.
        return define((name) => (body.$id ? body : rebased(body, name)));
      },
    };
    const keywords = (EXPORTERS[node.kind] as (node: Node, exporting: Exporting) => Keywords)(node, exporting);
    return node.description === undefined ? keywords : annotated(keywords, { description: node.description });
  };

  const body = annotated(convert(root, [], false), {});
  return { $schema, ...body, ...(Object.keys(definitions).length > 0 && { [section]: definitions }) };
}
