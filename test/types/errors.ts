// Under a schema of Zod 4, an invalid item's error fits Zod's own helpers, and is still a `ValError`.
import * as valibot from 'valibot';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import * as earlyZod4 from 'zod-4.0';
import {
  type InvalidItem,
  type LineOptions,
  type StreamResult,
  type ValError,
  type ValIssue,
  v,
} from '../../dist/index.js';

const Row = z.object({ id: z.number(), tags: z.array(z.string()) });
type Row = z.output<typeof Row>;
declare const atHome: z.ZodError<Row>;

const lines = v.streamLines(Row, '', { onError: 'collect' });
for (const { errors } of [
  lines,
  v.streamValues(Row, ''),
  v.streamEvents(Row, ''),
  v.stream(z.array(Row), ''),
  v.stream(z.array(Row).readonly(), ''),
  v.stream(v.array(Row), ''),
  v.stream(mini.array(Row), ''),
  v.stream(z.record(z.string(), Row), ''),
  v.stream(v.record(Row), ''),
]) {
  expectTypeOf(z.treeifyError(errors[0].error)).toEqualTypeOf(z.treeifyError(atHome));
  expectTypeOf(z.flattenError(errors[0].error)).toEqualTypeOf(z.flattenError(atHome));
  expectTypeOf(z.formatError(errors[0].error)).toEqualTypeOf(z.formatError(atHome));
  expectTypeOf(z.prettifyError(errors[0].error)).toBeString();
}

v.streamLines(Row, '', { onInvalid: ({ error }) => z.treeifyError(error).properties?.tags?.items });
v.stream(z.array(Row), '', { path: 'rows', onInvalid: ({ error }) => z.flattenError(error).fieldErrors.id });
v.streamLines(mini.object({ id: mini.number() }), '', { onInvalid: ({ error }) => mini.treeifyError(error) });
v.streamLines(earlyZod4.object({}), '', { onInvalid: ({ error }) => earlyZod4.treeifyError(error) });

export const trees = <S extends z.ZodType>(s: S) =>
  v.streamLines(s, '').errors.map(({ error }) => z.treeifyError(error));
export const flat = <S extends z.ZodType>(s: S) =>
  v.stream(z.array(s), '', { onInvalid: ({ error }) => z.flattenError(error) });

// Zod's helpers would throw on the issue of a union that is not theirs.
// @ts-expect-error
z.treeifyError(v.streamLines(v.string(), '').errors[0].error);
// @ts-expect-error
z.treeifyError(v.stream(valibot.array(valibot.string()), '').errors[0].error);

const { error } = lines.errors[0];
expectTypeOf(error.issues[0]).toEqualTypeOf<ValIssue>();
expectTypeOf([...error.issues]).toEqualTypeOf<ValIssue[]>();
expectTypeOf(error.issues.find(({ code }) => code === 'invalid_json')).toExtend<ValIssue | undefined>();
expectTypeOf(error.issues.map(({ path }) => path)).toEqualTypeOf<(string | number)[][]>();
for (const issue of error.issues) expectTypeOf(issue).toEqualTypeOf<ValIssue>();
const [first] = error.issues;
expectTypeOf(first).toEqualTypeOf<ValIssue>();
expectTypeOf(error.issues.slice(1)).toEqualTypeOf<ValIssue[]>();
expectTypeOf(error.issues.filter(({ code }) => code === 'custom')).toEqualTypeOf<ValIssue[]>();
error.flatten().fieldErrors;
error.format()._errors;

export const asBefore: [StreamResult<Row>, InvalidItem[], ValError] = [lines, lines.errors, error];
declare const options: LineOptions;
v.streamLines(Row, '', options);
v.streamLines(Row, '', { onInvalid: (item: InvalidItem) => item });
