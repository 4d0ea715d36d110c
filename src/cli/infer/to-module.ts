import { isInheritedName } from '../../schema/values.js';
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

/** How a library spells what differs between them. */
export interface Library {
  readonly name: string;
  readonly from: string;
  readonly formats: Readonly<Record<string, string>>;
  /** For integers beyond 2^53, and for a literal such as 1e999. */
  readonly huge: string;
  readonly infinite: string;
  record(values: string): string;
}

export const V: Library = {
  name: 'v',
  from: 'jsonweir',
  formats: {
    'date-time': 'string().datetime({ offset: true })',
    date: 'string().date()',
    uuid: 'string().uuid()',
    email: 'string().email()',
    ipv4: "string().ip({ version: 'v4' })",
    ipv6: "string().ip({ version: 'v6' })",
    uri: 'string().url()',
  },
  // `int()` would refuse one that was rounded, and `bigint()` one that is written with an exponent.
  huge: 'number(/* Rounds integers beyond 2^53. v.bigint() keeps their digits. */)',
  infinite: 'number()',
  record: (values) => `record(${values})`,
};

export const ZOD: Library = {
  name: 'z',
  from: 'zod',
  // `z.uuid()` would also check the version and the variant.
  formats: {
    'date-time': 'iso.datetime({ offset: true })',
    date: 'iso.date()',
    uuid: 'guid()',
    email: 'email()',
    ipv4: 'ipv4()',
    ipv6: 'ipv6()',
    uri: 'url()',
  },
  huge: 'number(/* Rounds integers beyond 2^53. z.coerce.bigint() keeps their digits. */)',
  infinite: 'unknown()',
  record: (values) => `record(z.string(), ${values})`,
};

// These give a call without the library's name.

function objectCall({ values, fields, objects }: Shape, library: Library, indent: string): string {
  if (values || fields.size === 0)
    return library.record(values ? codeOf(values, library, indent) : `${library.name}.unknown()`);
  const inner = `${indent}  `;
  const lines = [...fields].map(([key, field]) => {
    const isOptional = field.count < objects;
    // Where such a key is missing, Zod checks what the object inherits.
    const code = isOptional && library === ZOD && isInheritedName(key) ? 'z.unknown()' : codeOf(field, library, inner);
    return `${inner}${keyOf(key)}: ${code}${isOptional ? '.optional()' : ''},\n`;
  });
  return `object({\n${lines.join('')}${indent}})`;
}

function stringCall({ members, format }: NonNullable<Shape['strings']>, library: Library): string {
  return members ? `enum([${members.map(quoted).join(', ')}])` : format ? library.formats[format.name] : 'string()';
}

function numberCall(numbers: Shape['numbers'], library: Library): string {
  if (numbers.has('infinite')) return library.infinite;
  return numbers.has('fraction') ? 'number()' : numbers.has('huge') ? library.huge : 'number().int()';
}

function codeOf(shape: Shape, library: Library, indent: string): string {
  const { strings, numbers, elements, positions } = shape;
  const { name } = library;
  if (shape.isAnything || shape.count === 0) return `${name}.unknown()`;
  const options = [
    shape.objects > 0 && objectCall(shape, library, indent),
    elements && `array(${codeOf(elements, library, indent)})`,
    positions && `tuple([${positions.map((position) => codeOf(position, library, indent)).join(', ')}])`,
    strings && stringCall(strings, library),
    numbers.size > 0 && numberCall(numbers, library),
    shape.hasBoolean && 'boolean()',
  ].flatMap((call) => (call ? [`${name}.${call}`] : []));
  if (options.length === 0) return `${name}.null()`;
  return `${options.length === 1 ? options[0] : `${name}.union([${options.join(', ')}])`}${shape.hasNull ? '.nullable()' : ''}`;
}

/** `inferred-module.ts` knows these lines, and loads them where Node cannot load TypeScript. */
export function toModule(shape: Shape, library: Library, isJavaScript = false): string {
  return [
    `import { ${library.name} } from '${library.from}';`,
    `export const Item = ${codeOf(shape, library, '')};`,
    ...(isJavaScript ? [] : [`export type Item = ${library.name}.infer<typeof Item>;`]),
    'export default Item;',
  ].join('\n\n');
}
