// Each call is one error, whose message must hold the words in the comment above it.
import { type } from 'arktype';
import * as valibot from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as earlyZod } from 'zod-3.23';
import { v } from '../../dist/index.js';

declare const response: Response;
declare const body: ReadableStream | undefined;
const Row = v.object({ id: v.number() });
const List = v.array(Row);

// says: Wrap the item in an array
v.stream(z.object({ id: z.number() }), response);
v.stream(z.array(z.string()).optional(), response);
v.stream(z.array(z.string()).nullable(), response);
v.stream(z.array(z.string()).default([]), response);
v.stream(z.union([z.object({}), z.string()]), response);
v.stream(z.string(), response);
v.stream(mini.object({}), response);
v.stream(mini.optional(mini.array(mini.string())), response);
v.stream(earlyZod.object({}), response);
v.stream(earlyZod.array(earlyZod.string()).optional(), response);
v.stream(Row, response);
v.stream(Row, response, { onError: 'skip' });
v.stream(List.optional(), response);
v.stream(List.nullish(), response);
v.stream(valibot.object({}), response);
v.stream(valibot.optional(valibot.array(valibot.string())), response);
v.stream(type({ id: 'number' }), response);
v.stream(type('string[] | undefined'), response);

// says: The schema comes first
v.stream(response, List);
v.streamLines(response, Row);

// says: The input must be given too
v.stream(List);
v.streamEvents(Row);

// says: fromJSONSchema
v.streamLines({ type: 'object' }, response);

// says: Argument of type 'URL' is not assignable to parameter of type 'InputArgument
v.stream(List, new URL(''));
v.streamLines(Row, new URL(''), {});
v.streamLines(new URL(''));

// says: For a parsed value, use safeParse
v.stream(List, [] as { id: number }[]);

// says: undefined' is not assignable to
v.streamLines(Row, body);

// says: Argument of type 'unknown' is not assignable to parameter of type 'InputArgument
v.streamLines(Row, body as unknown);

// says: Type '"ignore"' is not assignable to type
v.stream(List, response, { onError: 'ignore' });
v.streamLines(response, { onError: 'ignore' });

// says: 'path' does not exist in type 'LineOptions
v.streamLines(Row, response, { path: 'rows' });
