// Calls that must compile. Those that must not are in mistakes.ts.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { type } from 'arktype';
import * as valibot from 'valibot';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { z as earlyZod } from 'zod-3.23';
import { vality } from '../../dist/dialects/guards/index.js';
import { allSteps, createValchecker } from '../../dist/dialects/steps/index.js';
import { type StreamInput, type StreamResult, type ValSchema, v } from '../../dist/index.js';
import { Interface, Live } from '../../dist/interface.js';
import { fromJSONSchema } from '../../dist/json-schema/index.js';

declare const response: Response;
declare const flag: boolean;
type Row = { id: number };
const Row = v.object({ id: v.number() });
const ZodRow = z.object({ id: z.number() });
const steps = createValchecker({ steps: allSteps });
declare function itemOf<T>(result: StreamResult<T, unknown, unknown>): T;

expectTypeOf(itemOf(v.stream(v.array(Row), response.body))).toEqualTypeOf<Row>();
expectTypeOf(itemOf(v.streamLines(Row, response.body))).toEqualTypeOf<Row>();
expectTypeOf(itemOf(v.streamEvents(response.body, { until: null }))).toBeUnknown();
v.streamValues(
  Row,
  fetch('').then(({ body }) => body),
);
Live.stream(Interface({ id: 'number' })).consume(response.body);

expectTypeOf(
  v.streamLines('').toResponse({ format: 'array', headers: response.headers }),
).resolves.toEqualTypeOf<Response>();
expectTypeOf(v.streamLines(Row, '').batches(9, { within: '1s' })).toEqualTypeOf<AsyncIterable<Row[]>>();

v.stream(v.array(Row).min(1).nonempty().readonly(), '');
v.stream(v.array(Row).brand<'rows'>(), '');
v.stream(
  v.lazy(() => v.array(Row)),
  '',
);
v.stream(v.array(Row.optional()), '');
v.stream(v.array(v.union([Row, v.string()])), '');
v.stream(v.record(v.enum(['a', 'b']), Row), '');
v.stream(v.record(Row).readonly(), '');
v.stream(v.compile(v.array(Row)), '');
v.stream(v.any(), '');
v.stream(v.unknown(), '');
v.stream(v.any().readonly(), '');
v.stream(z.array(ZodRow).readonly().brand<'rows'>(), '');
v.stream(
  z.lazy(() => z.array(ZodRow)),
  '',
);
v.stream(z.partialRecord(z.enum(['a', 'b']), ZodRow), '');
v.stream(z.record(z.enum(['shape', 'options']), ZodRow).readonly(), '');
v.stream(z.any(), '');
v.stream(mini.readonly(mini.array(mini.string())), '');
v.stream(z3.array(z3.string()).brand<'names'>(), '');
v.stream(z3.record(z3.enum(['a', 'b']), z3.string()).readonly(), '');
v.stream(
  earlyZod.lazy(() => earlyZod.array(earlyZod.string()).readonly()),
  '',
);
v.stream(valibot.pipe(valibot.array(valibot.string()), valibot.minLength(1), valibot.readonly()), '');
v.stream(valibot.record(valibot.picklist(['a', 'b']), valibot.string()), '');
v.stream(
  valibot.lazy(() => valibot.array(valibot.string())),
  '',
);
v.stream(type({ id: 'number' }).array().atLeastLength(1), '');
v.stream(type('string[]').readonly(), '');
v.stream(fromJSONSchema({ type: 'array' }), '');
v.stream(fromJSONSchema<Row[] | null>({ type: 'array' }), '');
v.stream(fromJSONSchema<{ a?: Row }>({ additionalProperties: {} }), '');
v.stream(vality.array(vality.string), '');
v.stream(steps.array(steps.string()), '');
v.stream(v.array(Interface({ id: 'number' })), '');
v.stream(flag ? v.array(Row) : z.record(z.string(), ZodRow), '');
v.stream(flag ? v.array(Row) : Row, '');
v.stream<ReturnType<typeof v.array<typeof Row>>>(v.array(Row), '');

// biome-ignore lint/suspicious/noExplicitAny: what an untyped module gives.
declare const untyped: any;
v.stream(untyped, response);
v.stream(untyped, untyped, untyped);
expectTypeOf(itemOf(v.streamLines(untyped, new Request('')))).toBeAny();

declare const annotated: z.ZodType<Row[] | undefined>;
v.stream(annotated, '');

export const anyStandard = <S extends StandardSchemaV1>(schema: S, input: StreamInput) => v.stream(schema, input);
export const anyZod = <S extends z.ZodType>(schema: S) => v.stream(schema, '', { onError: 'skip' });
export const anyZod3 = <S extends z3.ZodTypeAny>(schema: S) => v.stream(schema, '');
export const anyEarlyZod = <S extends earlyZod.ZodTypeAny>(schema: S) => v.stream(schema, '');
export const anyValibot = <S extends valibot.GenericSchema>(schema: S) => v.stream(schema, '');
export const anyOfOurs = <S extends ValSchema>(schema: S) => v.stream(schema, '');
export const byOutput = <T>(schema: z.ZodType<T>) => v.stream(schema, '');
export const byBoth = <T, S extends StandardSchemaV1<unknown, T>>(schema: S) => v.stream(schema, '');
export const byItem = <T>(schema: z.ZodType<T[]>): Promise<T[]> => v.stream(schema, '').toArray();
export const byList = <T extends unknown[]>(schema: ValSchema<unknown, T>) => v.stream(schema, '');
export const byArkItem = <T>(schema: type.Any<T[]>) => v.stream(schema, '');
export const wrapped = <S extends StandardSchemaV1>(item: S) => v.stream(v.array(item), '');
export const wrappedInZod = <S extends z.ZodType>(item: S) => v.stream(z.array(item).readonly(), '');
export const keyed = <K extends string, T>(schema: z.ZodType<Record<K, T>>) => v.stream(schema, '');
export const anyInput = <I extends StreamInput>(input: I) => v.stream(input);
export const lines = <S extends StandardSchemaV1, I extends StreamInput>(item: S, input: I) =>
  v.streamLines(item, input);
export const forwarded = (...all: Parameters<typeof v.streamLines>) => v.streamLines(...all);
forwarded('');
forwarded('', { onError: 'skip' });
export const firstOf = (input: Parameters<typeof v.stream>[0]): ReturnType<typeof v.stream> => v.stream(input);

expectTypeOf(itemOf(anyStandard(v.array(Row), ''))).toEqualTypeOf<Row>();
expectTypeOf(itemOf(anyZod(z.array(ZodRow)))).toEqualTypeOf<Row>();
expectTypeOf(itemOf(wrapped(Row))).toEqualTypeOf<Row>();
