// filter, map, withSource, and the schema of a whole document, in both entries.
import * as valibot from 'valibot';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { type StreamResult, v } from '../../dist/index.js';
import * as mini from '../../dist/mini.js';

declare const response: Response;
declare function itemOf<T>(result: StreamResult<T, unknown, unknown>): T;
type User = { id: number };

const mixed = v.streamLines(z.union([z.string(), z.number()]), response);
expectTypeOf(itemOf(mixed.filter((item) => typeof item === 'string'))).toBeString();
expectTypeOf(itemOf(mixed.filter(async (item) => item !== 0))).toEqualTypeOf<string | number>();
expectTypeOf(itemOf(mixed.map(async (item) => [item]))).toEqualTypeOf<(string | number)[]>();
expectTypeOf(itemOf(mixed.map(String).withSource()).value).toBeString();
expectTypeOf(itemOf(mixed.withSource())).not.toHaveProperty('event');

const event = itemOf(mini.streamEvents(z.number(), response).filter(Boolean).withSource());
expectTypeOf([event.value, event.event, event.id] as const).toEqualTypeOf<
  readonly [number, string, string | undefined]
>();
// What a program has named without labels still holds a stream of events.
v.streamEvents(v.number(), response) satisfies StreamResult<number>;

const Page = z.object({ data: z.array(z.object({ id: z.number() })), next: z.string() });
const pages = [
  v.stream(Page, response, { path: 'data' }),
  mini.stream(Page, response, { path: ['data'], onError: 'skip' }),
  v.stream(z3.object({ data: z3.array(z3.object({ id: z3.number() })), next: z3.string() }), response, {
    path: 'data',
  }),
  v.stream(v.object({ data: v.array(v.object({ id: v.number() })), next: v.string() }), response, { path: 'data' }),
  v.stream(
    valibot.object({ data: valibot.array(valibot.object({ id: valibot.number() })), next: valibot.string() }),
    response,
    { path: 'data' },
  ),
] as const;
expectTypeOf(await pages[0].toArray()).toEqualTypeOf<User[]>();
expectTypeOf(await pages[1].toArray()).toEqualTypeOf<User[]>();
expectTypeOf(await pages[2].toArray()).toEqualTypeOf<User[]>();
expectTypeOf(await pages[3].toArray()).toEqualTypeOf<User[]>();
expectTypeOf(await pages[4].toArray()).toEqualTypeOf<User[]>();
for (const page of pages) expectTypeOf(page.envelope).toEqualTypeOf<{ next: string } | undefined>();
expectTypeOf(pages[0].map(({ id }) => id).envelope).toEqualTypeOf<{ next: string } | undefined>();

const Book = z.object({
  pages: z.array(z.object({ n: z.number(), rows: z.record(z.string(), z.number()) })).nullable(),
});
const book = v.stream(Book, response, { path: 'pages.*.rows' });
expectTypeOf(itemOf(book)).toEqualTypeOf<[key: string, value: number]>();
expectTypeOf(book.envelope).toEqualTypeOf<{ pages: { n: number }[] | null } | undefined>();

declare const anyPath: string;
expectTypeOf(itemOf(v.stream(Page, response, { path: anyPath }))).toBeUnknown();
