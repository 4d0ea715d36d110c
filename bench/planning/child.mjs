// Prints the milliseconds that a stream of one item takes with a new schema, which is made before the clock starts.
import { pathToFileURL } from 'node:url';

const [build, library, call] = process.argv.slice(2);
const { streamLines } = await import(pathToFileURL(build));
const z = await import(library);

const { text, count, choice } = {
  zod: {
    text: () => z.string().min(1).max(80),
    count: () => z.number().int().min(0),
    choice: z.enum,
  },
  'zod/mini': {
    text: () => z.string().check(z.minLength(1), z.maxLength(80)),
    count: () => z.int().check(z.gte(0)),
    choice: z.enum,
  },
  valibot: {
    text: () => z.pipe(z.string(), z.minLength(1), z.maxLength(80)),
    count: () => z.pipe(z.number(), z.integer(), z.minValue(0)),
    choice: z.picklist,
  },
}[library === 'zod/v3' ? 'zod' : library];

const makeSchema = () =>
  z.object({
    id: count(),
    name: text(),
    active: z.boolean(),
    role: choice(['admin', 'user']),
    note: z.optional(z.string()),
    tags: z.array(z.string()),
    address: z.object({ city: text(), zip: z.nullable(z.string()), floor: count() }),
  });

const LINE =
  '{"id":1,"name":"Ann","active":true,"role":"user","tags":["a"],"address":{"city":"Oslo","zip":null,"floor":2}}';

async function timeOf(calls) {
  const schemas = Array.from({ length: calls }, makeSchema);
  const start = performance.now();
  for (const schema of schemas) {
    const result = streamLines(schema, LINE);
    await result.toArray();
    if (result.stats.compiled !== 1) throw new Error(`The schema of ${library} was not lowered`);
  }
  return (performance.now() - start) / calls;
}

let best = await timeOf(1);
for (let pass = 0; call === 'later' && pass < 100; pass++) best = Math.min(best, await timeOf(40));
console.log(best);
