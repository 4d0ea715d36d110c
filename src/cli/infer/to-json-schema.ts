import type { Keywords } from '../../schema/checks/check.js';
import type { Shape } from './shape.js';

function objectKeywords({ values, fields, objects }: Shape): Keywords {
  if (values) return { additionalProperties: keywordsOf(values) };
  const required = [...fields].filter(([, field]) => field.count === objects).map(([key]) => key);
  const properties = Object.fromEntries([...fields].map(([key, field]) => [key, keywordsOf(field)]));
  return { ...(fields.size > 0 && { properties }), ...(required.length > 0 && { required }) };
}

/** Each keyword binds only its own type, so several types need no `anyOf`. Only `enum` binds them all. */
function keywordsOf(shape: Shape): Keywords {
  const { strings, numbers, elements, positions } = shape;
  // No type takes 1e999, which `JSON.parse` makes infinite.
  if (shape.isAnything || shape.count === 0 || numbers.has('infinite')) return {};
  const types = [
    shape.objects > 0 && 'object',
    (elements ?? positions) && 'array',
    strings && 'string',
    numbers.size > 0 && (numbers.has('fraction') ? 'number' : 'integer'),
    shape.hasBoolean && 'boolean',
  ].filter(Boolean);
  const members = types.length === 1 ? strings?.members : undefined;
  if (shape.hasNull) types.push('null');
  return {
    type: types.length === 1 ? types[0] : types,
    ...(members && { enum: shape.hasNull ? [...members, null] : members }),
    ...(strings?.format && { format: strings.format.name }),
    ...(elements && elements.count > 0 && { items: keywordsOf(elements) }),
    ...(positions && { prefixItems: positions.map(keywordsOf), minItems: positions.length, items: false }),
    ...(shape.objects > 0 && objectKeywords(shape)),
  };
}

export function toJsonSchema(shape: Shape): string {
  return JSON.stringify({ $schema: 'https://json-schema.org/draft/2020-12/schema', ...keywordsOf(shape) }, null, 2);
}
