// Helpers that take any schema of a library, and promise that library's own type of its output.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import * as valibot from 'valibot';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import type { z as earlyZod } from 'zod-3.23';
import * as earlyZod4 from 'zod-4.0';
import { stream, streamEvents, streamLines, streamValues, type ValSchema, v } from '../../dist/index.js';

type Pairs<T> = Promise<[string, T][]>;

export const zod = {
  all: <S extends z.ZodType>(s: S, r: Response): Promise<z.output<S>[]> => stream(z.array(s), r).toArray(),
  some: <S extends z.ZodType>(s: S): Promise<z.infer<S>[]> => stream(s.array().min(1), '', { path: 'a' }).toArray(),
  frozen: <S extends z.ZodType>(s: S): Promise<z.infer<S>[]> => stream(z.array(s).readonly(), '').toArray(),
  ours: <S extends z.ZodType>(s: S): Promise<z.infer<S>[]> => stream(v.array(s), '').toArray(),
  pairs: <S extends z.ZodType>(s: S): Pairs<z.output<S>> => stream(z.record(z.string(), s), '').toArray(),
  lines: <S extends z.ZodType>(s: S): Promise<z.output<S>[]> => streamLines(s, '').toArray(),
  objects: <S extends z.ZodObject>(s: S): AsyncIterable<z.output<S>> => streamValues(s, '', { onError: 'skip' }),
  events: <S extends z.core.$ZodType>(s: S): AsyncIterable<z.output<S>> => streamEvents(s, '', { until: null }),
  byOutput: <T>(s: z.ZodType<T>): Promise<T[]> => streamLines(s, '').toArray(),
  allByOutput: <T>(s: z.ZodType<T>): Promise<T[]> => stream(z.array(s), '').toArray(),
  envelope: <S extends z.ZodType>(envelope: S): z.output<S> | undefined =>
    stream(z.array(z.string()), '', { path: 'a', envelope }).envelope,
};

export const otherZod4 = {
  all: <S extends mini.ZodMiniType>(s: S): Promise<mini.output<S>[]> => stream(mini.array(s), '').toArray(),
  lines: <S extends mini.ZodMiniType>(s: S): Promise<mini.output<S>[]> => streamLines(s, '').toArray(),
  earlyAll: <S extends earlyZod4.ZodType>(s: S): AsyncIterable<earlyZod4.output<S>> => stream(earlyZod4.array(s), ''),
  earlyLines: <S extends earlyZod4.ZodType>(s: S): AsyncIterable<earlyZod4.output<S>> => streamLines(s, ''),
};

export const zod3 = {
  all: <S extends z3.ZodType<unknown>>(s: S): Promise<z3.output<S>[]> => stream(z3.array(s), '').toArray(),
  pairs: <S extends z3.ZodType<unknown>>(s: S): Pairs<z3.output<S>> => stream(z3.record(s), '').toArray(),
  lines: <S extends z3.ZodType<unknown>>(s: S): Promise<z3.output<S>[]> => streamLines(s, '').toArray(),
  anyLines: <S extends z3.ZodTypeAny>(s: S): Promise<z3.output<S>[]> => streamLines(s, '').toArray(),
  earlyAll: <S extends earlyZod.ZodType<unknown>>(s: S): AsyncIterable<earlyZod.output<S>> => stream(s.array(), ''),
  earlyLines: <S extends earlyZod.ZodType<unknown>>(s: S): AsyncIterable<earlyZod.output<S>> => streamLines(s, ''),
};

type Out<S extends valibot.GenericSchema | valibot.GenericSchemaAsync> = valibot.InferOutput<S>;

export const ofValibot = {
  all: <S extends valibot.GenericSchema>(s: S): Promise<Out<S>[]> => stream(valibot.array(s), '').toArray(),
  pairs: <S extends valibot.GenericSchema>(s: S): Pairs<Out<S>> =>
    stream(valibot.record(valibot.string(), s), '').toArray(),
  lines: <S extends valibot.GenericSchema>(s: S): Promise<Out<S>[]> => streamLines(s, '').toArray(),
  waiting: <S extends valibot.GenericSchemaAsync>(s: S): Promise<Out<S>[]> => streamLines(s, '').toArray(),
  byOutput: <T>(s: valibot.GenericSchema<unknown, T>): Promise<T[]> => streamLines(s, '').toArray(),
};

type Standard<S extends StandardSchemaV1> = StandardSchemaV1.InferOutput<S>;

export const standard = {
  all: <S extends StandardSchemaV1>(s: S): Promise<Standard<S>[]> => stream(v.array(s), '').toArray(),
  pairs: <S extends StandardSchemaV1>(s: S): Pairs<Standard<S>> => stream(v.record(s), '').toArray(),
  lines: <S extends StandardSchemaV1>(s: S): Promise<Standard<S>[]> => streamLines(s, '').toArray(),
  byOutput: <T>(s: StandardSchemaV1<unknown, T>): Promise<T[]> => streamLines(s, '').toArray(),
  ours: <S extends ValSchema>(s: S): Promise<v.infer<S>[]> => stream(v.array(s), '').toArray(),
  ourLines: <S extends ValSchema>(s: S): Promise<v.infer<S>[]> => streamLines(s, '').toArray(),
};

expectTypeOf(zod.all(z.object({ id: z.number() }), new Response())).resolves.toEqualTypeOf<{ id: number }[]>();
