import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { type } from 'arktype';
import * as valibot from 'valibot';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import { z as earlyZod } from 'zod-3.23';
import {
  type StreamResultWithErrors,
  stream,
  type ValAny,
  type ValBoolean,
  type ValIssue,
  type ValLiteralValue,
  type ValNever,
  type ValNull,
  type ValPreprocessed,
  type ValSchema,
  type ValUndefined,
  type ValUnknown,
  type ValVoid,
  v,
} from '../../dist/index.js';

const output = <S extends StandardSchemaV1>(_schema: S) => expectTypeOf<v.infer<S>>();
const input = <S extends StandardSchemaV1>(_schema: S) => expectTypeOf<v.input<S>>();

const User = v.object({ id: v.number(), name: v.string().optional(), tags: v.string().array().default([]) });
output(User).toEqualTypeOf<{ id: number; name?: string | undefined; tags: string[] }>();
input(User).toEqualTypeOf<{ id: number; name?: string | undefined; tags?: string[] | undefined }>();
output(User.pick({ id: true })).toEqualTypeOf<{ id: number }>();
output(User.omit({ name: true, tags: true }).extend({ id: v.bigint() })).toEqualTypeOf<{ id: bigint }>();
output(User.pick({ id: true }).merge(v.object({ on: v.date() }))).toEqualTypeOf<{ id: number; on: Date }>();
output(User.pick({ id: true }).partial()).toEqualTypeOf<{ id?: number | undefined }>();
output(User.required()).toEqualTypeOf<{ id: number; name: string; tags: string[] }>();
output(v.object({ a: v.object({ b: v.null() }).array() }).deepPartial()).toEqualTypeOf<{
  a?: { b?: null | undefined }[] | undefined;
}>();
output(User.keyof()).toEqualTypeOf<'id' | 'name' | 'tags'>();
output(User.shape.name.unwrap()).toEqualTypeOf<string>();
expectTypeOf(User.passthrough().parse(0).other).toEqualTypeOf<unknown>();
expectTypeOf(v.object({}).catchall(v.number()).parse(0).other).toEqualTypeOf<number>();

output(v.enum(['a', 'b', 'c']).exclude(['a'])).toEqualTypeOf<'b' | 'c'>();
output(v.enum(['a', 'b']).extract(['a'])).toEqualTypeOf<'a'>();
expectTypeOf(v.enum(['a', 'b']).enum.a).toEqualTypeOf<'a'>();
output(v.nativeEnum({ A: 1, B: 'b' })).toEqualTypeOf<1 | 'b'>();
output(v.literal(1).or(v.boolean()).nullish()).toEqualTypeOf<1 | boolean | null | undefined>();
output(v.tuple([v.string(), v.number()]).rest(v.null())).toEqualTypeOf<[string, number, ...null[]]>();
output(v.string().array().nonempty()).toEqualTypeOf<[string, ...string[]]>();
output(v.record(v.number())).toEqualTypeOf<Record<string, number>>();
output(v.record(v.enum(['a']), v.number())).toEqualTypeOf<Partial<Record<'a', number>>>();
output(v.map(v.string(), v.set(v.number()))).toEqualTypeOf<Map<string, Set<number>>>();
output(
  v.discriminatedUnion('t', [v.object({ t: v.literal('a') }), v.object({ t: v.literal('b'), n: v.number() })]),
).toEqualTypeOf<{ t: 'a' } | { t: 'b'; n: number }>();
output(v.object({ a: v.string() }).and(v.object({ b: v.number() }))).toEqualTypeOf<{ a: string } & { b: number }>();
output(v.string().array().readonly()).toEqualTypeOf<readonly string[]>();
output(v.instanceof(URL)).toEqualTypeOf<URL>();
output(v.custom<`${number}px`>()).toEqualTypeOf<`${number}px`>();
output(v.any()).toBeAny();
output(v.unknown()).toBeUnknown();

const Length = v.string().transform(async (text) => text.length);
output(Length).toEqualTypeOf<number>();
input(Length.pipe(v.number())).toEqualTypeOf<string>();
output(
  v.string().transform((text, context) => {
    if (text) return 1;
    context.addIssue({ code: 'custom' });
    return v.NEVER;
  }),
).toEqualTypeOf<number>();
output(v.unknown().refine((value): value is string => typeof value === 'string')).toEqualTypeOf<string>();
input(v.preprocess(String, v.string())).toBeUnknown();
output(v.coerce.date().catch(() => new Date())).toEqualTypeOf<Date>();

const Id = v.string().brand<'Id'>();
// @ts-expect-error: a plain string lacks the brand
export const id: v.infer<typeof Id> = 'a';
// @ts-expect-error: the default must be an input
v.number().default('1');
// @ts-expect-error: there is no such key
User.pick({ other: true });

interface Category {
  name: string;
  children: Category[];
}
const Category: v.ZodType<Category> = v.object({ name: v.string(), children: v.lazy(() => Category.array()) });
export const anySchemas: ValSchema[] = [User, Length, Id, Category, v.tuple([]), v.date()];
const parseWith = <S extends v.ZodTypeAny>(schema: S): v.infer<S> => schema.parse(0);
expectTypeOf(parseWith(Length)).toEqualTypeOf<number>();

const result = User.safeParse(0);
if (result.success) expectTypeOf(result.data.id).toEqualTypeOf<number>();
else {
  expectTypeOf(result.error.format().tags?.[0]?._errors).toEqualTypeOf<string[] | undefined>();
  expectTypeOf(result.error.flatten((issue) => issue.path.length).fieldErrors.id).toEqualTypeOf<number[] | undefined>();
}

expectTypeOf(User).toExtend<StandardSchemaV1 & StandardJSONSchemaV1>();
output(v.object({ zod: z.string().optional(), valibot: valibot.number(), ark: type('boolean') })).toEqualTypeOf<{
  zod?: string | undefined;
  valibot: number;
  ark: boolean;
}>();
expectTypeOf(v.stream(v.array(z.object({ a: z.number() })), fetch('')).toArray()).toEqualTypeOf<
  Promise<{ a: number }[]>
>();
expectTypeOf(v.streamLines(type({ a: 'string' }), new Blob()).toArray()).toEqualTypeOf<Promise<{ a: string }[]>>();
expectTypeOf(v.stream(new Response(), { onError: 'skip' }).toArray()).toEqualTypeOf<Promise<unknown[]>>();

const page = v.stream(v.record(User.shape.id), '', { path: 'data', envelope: v.object({ next: v.string() }) });
expectTypeOf(page.toArray()).toEqualTypeOf<Promise<[key: string, value: number][]>>();
expectTypeOf(page.envelope).toEqualTypeOf<{ next: string } | undefined>();
expectTypeOf(v.stream(v.array(Length), '').envelope).toBeUndefined();
expectTypeOf(v.streamValues(Length, '').toArray()).toEqualTypeOf<Promise<number[]>>();

export const anyObject: v.AnyZodObject = User;
export const annotated: v.ZodType<number, v.ZodTypeDef, string> = Length;
export const keysOf = <T extends v.ZodRawShape>(schema: v.ZodObject<T>) => schema.keyof().options;

expectTypeOf(stream(z.array(z.object({ a: z.number() })), '').toArray()).toEqualTypeOf<Promise<{ a: number }[]>>();
expectTypeOf(stream(valibot.record(valibot.string(), valibot.number()), '').toArray()).toEqualTypeOf<
  Promise<[key: string, value: number][]>
>();
expectTypeOf(stream(type('string[]'), '').toArray()).toEqualTypeOf<Promise<string[]>>();
expectTypeOf(stream(earlyZod.array(earlyZod.string()), '').toArray()).toEqualTypeOf<Promise<string[]>>();
export const formatOf = (issue: ValIssue): string => (issue.code === 'invalid_format' ? issue.format : '');

const Pair = v.object({ a: v.string(), b: v.number() });
output(Pair.pick(['a'])).toEqualTypeOf<{ a: string }>();
output(Pair.omit(['a'])).toEqualTypeOf<{ b: number }>();
// @ts-expect-error: there is no such key
Pair.omit(['other']);

export const namedByValrs: [
  ValBoolean,
  ValNull,
  ValUndefined,
  ValVoid,
  ValAny,
  ValUnknown,
  ValNever,
  ValLiteralValue<1>,
] = [v.boolean(), v.null(), v.undefined(), v.void(), v.any(), v.unknown(), v.never(), v.literal(1)];
export const preprocessed: ValPreprocessed<string, number> = v.preprocess(String, Length);
export const collecting: StreamResultWithErrors<number> = v.stream(v.array(v.number()), '', { onError: 'collect' });

output(v.numberText()).toEqualTypeOf<string>();
expectTypeOf(v.streamEvents(Pair, '', { event: ['a'], until: null }).toArray()).toEqualTypeOf<
  Promise<{ a: string; b: number }[]>
>();
const paged = v.stream(v.array(Pair), '', {
  path: 'rows',
  header: v.object({ columns: v.array(v.string()) }),
  multiple: true,
});
expectTypeOf(paged.header).toEqualTypeOf<{ columns: string[] } | undefined>();
expectTypeOf(paged.position?.path).toEqualTypeOf<(string | number)[] | undefined>();
expectTypeOf(v.streamLines(Pair, '', { prefix: /^\w+ / }).toJSONStream()).toEqualTypeOf<ReadableStream<Uint8Array>>();
// @ts-expect-error: only streamLines takes a prefix
v.streamEvents(Pair, '', { prefix: 'cri' });
