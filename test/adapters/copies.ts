// Copies of the libraries, made from node_modules, and schemas with every kind and rule that is lowered.
import { build } from 'esbuild';

export async function bundleOf(contents, options) {
  const stdin = { contents, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, ...options });
  return outputFiles[0].text;
}

/** Runs a bundle, and gives what it has put in `made`. */
export const load = (code) => new Function(`var made; ${code}; return made`)();

// Each row is the place of some code in the library, a schema that runs it, and edits that give it another meaning.
// A schema is text, so that a bundle can hold it alone.
const PARTS = 'z.string(), z.number()';
const SHAPE = '{ b: z.string(), a: z.optional(z.number()) }';
const OPTIONS = `[z.object({ t: z.literal('a'), b: z.string() }), z.object({ t: z.literal(1) })]`;
const SIDES = 'z.object({ b: z.string() }), z.object({ a: z.number() })';
const BY_POINTS = ['input.data.length', '[...input.data].length'];

const ZOD_LEAVES = ['String', 'Number', 'Boolean', 'Null', 'Any', 'Unknown', 'Undefined'].map((name) => [
  `Zod${name}`,
  `z.${name.toLowerCase()}()`,
]);
const ZOD_COERCED = ['String', 'Number', 'Boolean', 'BigInt', 'Date'].map((name) => [
  `Zod${name}`,
  `z.coerce.${name.toLowerCase()}()`,
]);

const ZOD_4 = [
  ...ZOD_LEAVES,
  ...ZOD_COERCED,
  ['ZodNever', 'z.never()', ['payload.issues.push', 'payload.value === null || payload.issues.push']],
  ['ZodNumber', 'z.number()', [/ && Number.isFinite\(input\d*\)/g, '']],
  ['ZodLiteral', `z.literal('a')`],
  ['ZodLiteral', 'z.literal(0)', ['values.has(', '[...values].some((value) => value == payload.value) || values.has(']],
  ['ZodEnum', `z.enum({ A: 'a', B: 'ab' })`, ['valuesSet.has(', 'def.entries[payload.value] || valuesSet.has(']],
  ['ZodTemplateLiteral', 'z.templateLiteral([z.number()])'],
  ['ZodObject', `z.object(${SHAPE})`],
  ['ZodObject', `z.object({ a: z.optional(z.number()) })`],
  ['ZodObject', `z.strictObject(${SHAPE})`],
  ['ZodObject', `z.looseObject(${SHAPE})`],
  ['handleCatchall', `z.strictObject(${SHAPE})`, ['if (unrecognized.length)', 'if (unrecognized.length > 1)']],
  [
    'handleCatchall',
    `z.looseObject(${SHAPE})`,
    ['keySet.has(key)', 'keySet.has(key) || payload.value.b && key === "z"'],
  ],
  ['ZodRecord', 'z.record(z.string(), z.string())'],
  ['ZodRecord', `z.record(z.enum(['a', 'b']), z.unknown())`, ['unrecognized.length > 0', 'false']],
  ['ZodRecord', `z.partialRecord(z.enum(['a', 'b']), z.unknown())`],
  ['ZodArray', 'z.array(z.unknown())', ['let i = 0', 'let i = 1']],
  ['ZodTuple', `z.tuple([${PARTS}])`, ['.length > items.length', '.length > items.length + 1']],
  ['ZodTuple', 'z.tuple([z.string()], z.number())'],
  [
    'ZodUnion',
    'z.union([z.string().check(z.trim()), z.unknown()])',
    ['of def.options)', 'of def.options.toReversed())'],
  ],
  [
    'ZodDiscriminatedUnion',
    `z.discriminatedUnion('t', ${OPTIONS})`,
    ['.get(value)', '.get(value) ?? { _zod: { run: (payload) => payload } }'],
  ],
  [
    'ZodIntersection',
    `z.intersection(${SIDES})`,
    ['(payload, left, right);\n    };', '(payload, right, left);\n    };'],
  ],
  ['ZodOptional', 'z.optional(z.string())', ['payload.value === void 0', 'payload.value == null']],
  ['ZodExactOptional', 'z.exactOptional(z.string())'],
  ['ZodNonOptional', 'z.nonoptional(z.optional(z.string()))'],
  ['ZodNullable', 'z.nullable(z.string())', ['payload.value === null', '!payload.value']],
  ['ZodDefault', `z._default(z.string(), 'none')`, ['payload.value === void 0', '!payload.value']],
  ['ZodPrefault', `z.prefault(z.string(), 'none')`],
  ['ZodCatch', `z.catch(z.string(), () => 'none')`],
  ['ZodReadonly', 'z.readonly(z.array(z.unknown()))'],
  ['handleReadonlyResult', 'z.readonly(z.array(z.unknown()))', ['Object.freeze', '']],
  ['ZodLazy', 'z.lazy(() => z.string())'],
  ['ZodPipe', 'z.pipe(z.string(), z.transform((text) => [text]))'],
  ['ZodCodec', 'z.codec(z.string(), z.unknown(), { decode: (text) => [text], encode: String })'],
  ['ZodType', 'z.string().check(z.maxLength(2), z.trim())', ['of checks2)', 'of checks2.toReversed())']],
  ['ZodType', 'z.array(z.unknown()).check(z.maxLength(9), z.minLength(2))', ['of checks2)', 'of checks2.slice(0, 1))']],
  ...['z.string()', 'z.array(z.unknown())'].flatMap((base) => [
    ['ZodCheckMinLength', `${base}.check(z.minLength(2))`, ['length >= def.minimum', 'length > def.minimum']],
    ['ZodCheckMaxLength', `${base}.check(z.maxLength(2))`, ['length <= def.maximum', 'length < def.maximum']],
    ['ZodCheckLengthEquals', `${base}.check(z.length(2))`, ['length === def.length', 'length >= def.length']],
    ['_whenHasLength', `${base}.check(z.minLength(2))`, ['val.length !== void 0', 'val.length']],
  ]),
  ['ZodCheckGreaterThan', 'z.number().check(z.gt(1))', ['value > def.value', 'value >= def.value']],
  ['ZodCheckGreaterThan', 'z.number().check(z.gte(1))', ['value >= def.value', 'value > def.value']],
  ['ZodCheckLessThan', 'z.number().check(z.lt(1))', ['value < def.value', 'value <= def.value']],
  ['ZodCheckLessThan', 'z.number().check(z.lte(1.5))', ['<= def.value', '<= Math.floor(def.value)']],
  ['ZodCheckMultipleOf', 'z.number().check(z.multipleOf(2))'],
  [
    'ZodCheckNumberFormat',
    'z.int()',
    ['!Number.isSafeInteger(', 'Object.is(payload.value, -0) || !Number.isSafeInteger('],
  ],
  [
    'ZodCheckRegex',
    'z.string().check(z.regex(/^a/))',
    ['if (def.pattern.test', 'if (!payload.value || def.pattern.test'],
  ],
  [
    'ZodCheckStringFormat',
    'z.email()',
    ['if (def.pattern.test', 'if (!payload.value.includes("+x") && def.pattern.test'],
  ],
  ...['trim', 'toLowerCase', 'toUpperCase'].map((name) => [
    'ZodCheckOverwrite',
    `z.string().check(z.${name}())`,
    ['def.tx(payload.value)', 'def.tx(payload.value).normalize()'],
  ]),
];

const ZOD_3 = [
  ...ZOD_LEAVES,
  ...ZOD_COERCED,
  ['ZodNever', 'z.never()', ['const ctx', 'if (input.data === null) return OK(null); const ctx']],
  ['ZodLiteral', `z.literal('a')`],
  ['ZodLiteral', 'z.literal(0)', ['input.data !== this', 'input.data != this']],
  ['ZodEnum', `z.enum(['a', 'ab'])`],
  ['ZodNativeEnum', `z.nativeEnum({ A: 'a', B: 1 })`],
  ['ZodObject', `z.object(${SHAPE})`, ['of shapeKeys)', 'of shapeKeys.toSorted())']],
  ['ZodObject', 'z.object({ a: z.optional(z.number()) })'],
  ['ZodObject', `z.strictObject(${SHAPE})`, ['extraKeys.length > 0', 'extraKeys.length > 1']],
  ['ZodObject', `z.object(${SHAPE}).passthrough()`, ['value: ctx.data[key] }', 'value: String(ctx.data[key]) }']],
  ['ZodObject', `z.object(${SHAPE}).catchall(z.number())`],
  ['ZodRecord', 'z.record(z.string(), z.string())'],
  ['ZodArray', 'z.array(z.unknown())'],
  ['ZodArray', 'z.array(z.unknown()).min(2)', ['< def.minLength.value', '<= def.minLength.value']],
  ['ZodArray', 'z.array(z.unknown()).max(2)', ['> def.maxLength.value', '>= def.maxLength.value']],
  ['ZodArray', 'z.array(z.unknown()).length(2)', ['tooBig || tooSmall', 'tooBig']],
  ['ZodTuple', `z.tuple([${PARTS}])`, ['!rest && ', 'false && ']],
  ['ZodTuple', 'z.tuple([z.string()]).rest(z.number())'],
  ['ZodUnion', 'z.union([z.string().trim(), z.unknown()])', ['of options)', 'of options.toReversed())']],
  [
    'ZodDiscriminatedUnion',
    `z.discriminatedUnion('t', ${OPTIONS})`,
    ['.get(discriminatorValue)', '.get(discriminatorValue) ?? { _parseSync: ({ data }) => OK(data) }'],
  ],
  [
    'ZodIntersection',
    `z.intersection(${SIDES})`,
    ['parsedLeft.value, parsedRight.value', 'parsedRight.value, parsedLeft.value'],
  ],
  ['ZodOptional', 'z.optional(z.string())'],
  ['ZodNullable', 'z.nullable(z.string())'],
  ['ZodDefault', `z.string().default('none')`],
  ['ZodCatch', `z.string().catch(() => 'none')`],
  ['ZodReadonly', 'z.array(z.unknown()).readonly()', ['Object.freeze', '']],
  ['ZodBranded', 'z.string().brand()'],
  ['ZodLazy', 'z.lazy(() => z.string())'],
  ['ZodPipeline', 'z.string().pipe(z.string().min(1))'],
  ['ZodEffects', 'z.string().refine((text) => text !== "a")'],
  ['ZodEffects', 'z.string().transform((text) => [text])'],
  ['ZodEffects', 'z.preprocess((value) => value ?? "", z.string())'],
  ['ZodString', 'z.string().min(2)', BY_POINTS, ['length < check.value', 'length <= check.value']],
  ['ZodString', 'z.string().max(2)', BY_POINTS, ['input.data.length >', 'new Blob([input.data]).size >']],
  ['ZodString', 'z.string().length(2)', BY_POINTS, ['tooBig || tooSmall', 'tooBig']],
  [
    'ZodString',
    'z.string().regex(/^a/)',
    ['check.regex.test(input.data)', 'check.regex.test(input.data.toLowerCase())'],
  ],
  ['ZodString', 'z.string().trim()', ['.trim()', '.trimEnd()']],
  ['ZodString', 'z.string().toLowerCase()', ['.toLowerCase()', '.toLowerCase().normalize()']],
  ['ZodString', 'z.string().toUpperCase()', ['.toUpperCase()', '.replace(/[a-z]/g, (letter) => letter.toUpperCase())']],
  ['ZodString', 'z.string().max(2).trim()', ['of this._def.checks)', 'of this._def.checks.toReversed())']],
  ['ZodNumber', 'z.number().gte(1)', ['data < check.value', 'data <= check.value']],
  ['ZodNumber', 'z.number().gt(1)', ['data <= check.value', 'data < check.value']],
  ['ZodNumber', 'z.number().lte(1.5)', ['data > check.value', 'data > Math.floor(check.value)']],
  ['ZodNumber', 'z.number().lt(1)', ['data >= check.value', 'data > check.value']],
  ['ZodNumber', 'z.number().int()', ['util.isInteger', 'Number.isSafeInteger']],
  ['ZodNumber', 'z.number().finite()', ['Number.isFinite(input.data)', 'Number.isSafeInteger(input.data)']],
  ['ZodNumber', 'z.number().lte(1).gte(0)', ['of this._def.checks)', 'of this._def.checks.slice(0, 1))']],
];

// Valibot's text is known, so these edits keep its words and their number.
const SPREAD = ['dataset.value.length', '[...dataset.value].length'];
const NEVER = ['dataset.typed &&', 'dataset.issues &&'];
const piped = (base, action) => `z.pipe(z.${base}, z.${action})`;

const VALIBOT = [
  ['string', 'z.string()', ['=== "string"', '!== "object"']],
  ['number', 'z.number()', ['!isNaN', 'isFinite']],
  ['boolean', 'z.boolean()', ['=== "boolean"', '!== "string"']],
  ['null_', 'z.null()', ['=== null', '!== null']],
  ['any', 'z.any()', ['dataset.typed = true', 'dataset.value = true']],
  ['unknown', 'z.unknown()', ['dataset.typed = true', 'dataset.value = true']],
  ['never', 'z.never()', ['_addIssue', 'Array']],
  ['undefined_', 'z.undefined()', ['=== void 0', '== void 0']],
  ['literal', `z.literal('a')`],
  ['_isSameValueZero', 'z.literal(0)', ['value1 === value2', 'value1 == value2']],
  ['picklist', `z.picklist(['a', 'ab'])`, ['this.options.includes', 'this.expects.includes']],
  ['enum_', `z.enum({ A: 'a', B: 'ab' })`, ['this.options.includes', 'this.expects.includes']],
  ['object', `z.object(${SHAPE})`, ['dataset.value = {}', 'dataset.value = { ...input }']],
  ['object', 'z.object({ a: z.optional(z.number(), 1) })', ['valueSchema.default !== void 0', 'false']],
  ['object', 'z.object({ a: z.nullish(z.number()) })', ['!== "nullish"', '!== ""']],
  ['strictObject', `z.strictObject(${SHAPE})`, ['!dataset.issues || !config', 'dataset.issues && !config']],
  ['looseObject', `z.looseObject(${SHAPE})`, ['dataset.value[key] = input[key]', 'dataset.value[key] = key']],
  ['objectWithRest', `z.objectWithRest(${SHAPE}, z.number())`],
  ['record', 'z.record(z.string(), z.string())'],
  ['array', 'z.array(z.unknown())', ['let key = 0', 'let key = 1']],
  ['tuple', `z.tuple([${PARTS}])`, ['let key = 0', 'let key = 1']],
  ['strictTuple', `z.strictTuple([${PARTS}])`, ['this.items.length < input.length', 'false']],
  ['looseTuple', `z.looseTuple([${PARTS}])`, ['push(input[key])', 'push(key)']],
  ['tupleWithRest', 'z.tupleWithRest([z.string()], z.number())'],
  ['union', `z.union([${piped('string()', 'trim()')}, z.unknown()])`, ['of this.options', 'of this.options.slice(1)']],
  ['variant', `z.variant('t', ${OPTIONS})`, ['if (keysAreValid)', 'if (!keysAreValid)']],
  ['intersect', `z.intersect([${SIDES}])`, ['let index = 1', 'let index = 2']],
  ['optional', 'z.optional(z.string())', ['dataset.value === void 0', 'dataset.value == null']],
  ['optional', `z.optional(z.string(), 'none')`, ['dataset.value === void 0', '!dataset.value']],
  ['exactOptional', 'z.exactOptional(z.string())'],
  ['nullable', 'z.nullable(z.string())', ['dataset.value === null', '!dataset.value']],
  ['nullish', 'z.nullish(z.string())', ['dataset.value === null', '!dataset.value']],
  ['lazy', 'z.lazy(() => z.string())'],
  ['pipe', piped('string()', 'trim()'), ['item.kind !== "metadata"', 'item.kind !== "transformation"']],
  ['minLength', piped('string()', 'minLength(2)'), SPREAD],
  ['maxLength', piped('string()', 'maxLength(2)'), SPREAD],
  ['length', piped('string()', 'length(2)'), SPREAD],
  ['nonEmpty', piped('string()', 'nonEmpty()'), ['=== 0', '=== 1']],
  ['minLength', piped('array(z.unknown())', 'minLength(2)'), ['< this.requirement', '< this.requirement + 1']],
  ['maxLength', piped('array(z.unknown())', 'maxLength(2)'), ['> this.requirement', '> this.requirement + 1']],
  ['length', piped('array(z.unknown())', 'length(2)'), ['!== this', '=== this']],
  ['nonEmpty', piped('array(z.unknown())', 'nonEmpty()'), ['=== 0', '=== 1']],
  ...['minValue', 'maxValue', 'gtValue', 'ltValue'].map((name) => [
    name,
    piped('number()', `${name}(1)`),
    ['this.requirement', 'this.requirement + 1'],
    ['!(dataset.value', '(dataset.value'],
  ]),
  ...['integer', 'safeInteger', 'finite'].map((name) => [
    name,
    piped('number()', `${name}()`),
    NEVER,
    ['(dataset.value)', '(dataset.value / 2 + 1e308 * 2)'],
  ]),
  ['multipleOf', piped('number()', 'multipleOf(2)'), NEVER],
  ['regex', piped('string()', 'regex(/^a/)'), ['test(dataset.value)', 'test(" " + dataset.value)'], NEVER],
  ['email', piped('string()', 'email()'), NEVER],
  ['url', piped('string()', 'url()'), NEVER],
  ...['startsWith', 'endsWith', 'includes', 'excludes'].map((name) => [name, piped('string()', `${name}('a')`), NEVER]),
  ['trim', piped('string()', 'trim()'), ['.trim()', '.toLowerCase()']],
  ['toLowerCase', piped('string()', 'toLowerCase()'), ['.toLowerCase()', '.toUpperCase()']],
  ['toUpperCase', piped('string()', 'toUpperCase()'), ['.toUpperCase()', '.trim()']],
  ...['brand', 'flavor', 'readonly'].map((name) => [name, piped('string()', `${name}('a')`)]),
  ...['toNumber', 'toString', 'toBoolean', 'toBigint', 'toDate'].map((name) => [name, piped('string()', `${name}()`)]),
];

const zodResult = (_, schema, value) => {
  // Reading the error words it, which may throw.
  const { error, data } = schema.safeParse(value);
  return error ? undefined : { value: data };
};

const valibotResult = (z, schema, value) => {
  const { success, output } = z.safeParse(schema, value);
  return success ? { value: output } : undefined;
};

/** `head` is where a kind's code begins, and `value` is its name for the input there. */
const family = (rows, resultOf, head, value) => (specifier) => ({
  specifier,
  rows,
  resultOf,
  head,
  value,
  code: () => bundleOf(`export * from '${specifier}';`, { globalName: 'made' }),
});
const zod4 = family(ZOD_4, zodResult, /\.(parse|check) = \(payload[^)]*\) => (\{|payload;)/g, 'payload.value');
const zod3 = family(ZOD_3, zodResult, / _parse\(input\) \{/g, 'input.data');
const valibot = family(VALIBOT, valibotResult, /"~run"\(dataset[^)]*\) \{/g, 'dataset.value');

export const COPIES = {
  'Zod 4': zod4('zod'),
  'Zod Mini': zod4('zod/mini'),
  'Zod 3': zod3('zod/v3'),
  Valibot: valibot('valibot'),
};

export const EARLY_COPIES = {
  'Zod 4.0': zod4('zod-4.0'),
  'Zod 4.1': zod4('zod-4.1'),
  'Zod 3.23': zod3('zod-3.23'),
  'Valibot 1.0': valibot('valibot-1.0'),
};

export const schemaOf = (z, text) => new Function('z', `return ${text}`)(z);

/** Whether that version has all that the schema needs. */
export const canMake = (z, text) => [...text.matchAll(/\bz\.(\w+)/g)].every(([, name]) => Object.hasOwn(z, name));

/** `npm run test:trust` tries everything, and `npm test` every so many. */
export const sampleOf = (all, every) => all.filter((_, index) => process.env.TRUST === 'all' || index % every === 0);
