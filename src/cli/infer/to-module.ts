import type { Shape } from './shape.js';

const quoted = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === "'" ? "\\'" : part === '\\"' ? '"' : part))}'`;

function keyOf(key: string): string {
  // Written plainly or in quotes, it would set the prototype.
  if (key === '__proto__') return `[${quoted(key)}]`;
  return /^[a-zA-Z_$][\w$]*$/.test(key) ? key : quoted(key);
}

function objectCode({ values, fields, objects }: Shape, indent: string): string {
  if (values) return `v.record(${codeOf(values, indent)})`;
  if (fields.size === 0) return 'v.record(v.unknown())';
  const inner = `${indent}  `;
  const lines = [...fields].map(
    ([key, field]) => `${inner}${keyOf(key)}: ${codeOf(field, inner)}${field.count < objects ? '.optional()' : ''},\n`,
  );
  return `v.object({\n${lines.join('')}${indent}})`;
}

function stringCode({ members, format }: NonNullable<Shape['strings']>): string {
  return members ? `v.enum([${members.map(quoted).join(', ')}])` : `v.string()${format ? `.${format.method}` : ''}`;
}

/** `int()` would refuse a huge integer that was rounded, and `bigint()` one that is written with an exponent. */
function numberCode(numbers: Shape['numbers']): string {
  if (numbers.has('fraction') || numbers.has('infinite')) return 'v.number()';
  return numbers.has('huge')
    ? 'v.number(/* Rounds integers beyond 2^53. v.bigint() keeps their digits. */)'
    : 'v.number().int()';
}

function codeOf(shape: Shape, indent: string): string {
  const { strings, numbers, elements } = shape;
  if (shape.isAnything || shape.count === 0) return 'v.unknown()';
  const options = [
    shape.objects > 0 && objectCode(shape, indent),
    elements && `v.array(${codeOf(elements, indent)})`,
    strings && stringCode(strings),
    numbers.size > 0 && numberCode(numbers),
    shape.hasBoolean && 'v.boolean()',
  ].filter(Boolean);
  if (options.length === 0) return 'v.null()';
  return `${options.length === 1 ? options[0] : `v.union([${options.join(', ')}])`}${shape.hasNull ? '.nullable()' : ''}`;
}

/** It holds no type syntax, so it is JavaScript as well as TypeScript. */
export function toModule(shape: Shape): string {
  return `import { v } from 'jsonweir';\n\nexport const Item = ${codeOf(shape, '')};\n\nexport default Item;`;
}
