// What every runtime must do, in web APIs only. A scenario gets the result of `makeSchemas`, the server's `origin`,
// and `scans`: whether the scanner is expected to read their items.
import { ItemError, StreamFailure, v } from 'jsonweir';
import { same, untilFailure } from './expect.mjs';
import { ROWS, toLines } from './rows.mjs';

export function makeSchemas(prepare = (schema) => schema) {
  const Row = v.object({ id: v.number().int(), name: v.string() });
  const schemas = {
    Row,
    Rows: v.array(Row),
    RowsByKey: v.record(Row),
    Page: v.object({ total: v.number(), next: v.string() }),
    Text: v.string(),
    Decimal: v.number(),
    Big: v.object({ id: v.bigint() }),
    Doubled: v.object({ id: v.number().transform(async (id) => id * 2) }),
  };
  return Object.fromEntries(Object.entries(schemas).map(([name, schema]) => [name, prepare(schema)]));
}

const FEW = ROWS.slice(0, 3);
const utf8 = (text) => new TextEncoder().encode(text);
const codeOf = (error) => (error instanceof StreamFailure ? error.code : String(error));

function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

function* endless(text) {
  for (;;) yield text;
}

function utf16(text, littleEndian) {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), littleEndian);
  return new Uint8Array(view.buffer);
}

/** Sends `text` and then stays silent. */
function stalled(text) {
  const source = { cancels: 0 };
  source.body = new ReadableStream({
    start: (controller) => controller.enqueue(utf8(text)),
    cancel: () => void source.cancels++,
  });
  return source;
}

export const SCENARIOS = {
  async 'an array from each kind of input'({ Rows, origin }) {
    const text = JSON.stringify(ROWS);
    const inputs = [
      text,
      utf8(text),
      utf8(text).buffer,
      new Blob([text]),
      new Response(text),
      new Response(text).body,
      new Request(origin, { method: 'POST', body: text }),
    ];
    for (const input of inputs) same(await v.stream(Rows, input).toArray(), ROWS);
  },

  async 'a fetched response, and its compiled count'({ Rows, origin, scans }) {
    const rows = v.stream(Rows, fetch(`${origin}/rows.json`));
    same(await rows.toArray(), ROWS);
    const { valid, compiled, bytes, stoppedBy } = rows.stats;
    same([valid, compiled, bytes, stoppedBy], [5000, scans ? 5000 : 0, utf8(JSON.stringify(ROWS)).length, 'end']);
  },

  async 'events, prefixed lines, pages and resuming'({ Row, Rows, scans }) {
    const texts = FEW.map((row) => JSON.stringify(row));
    const events = v.streamEvents(
      Row,
      inChunks(utf8(`${texts.map((text) => `data: ${text}\n\n`).join('')}data: [DONE]\n\n`), 50),
    );
    same([await events.toArray(), events.stats.compiled], [FEW, scans ? 3 : 0]);
    const log = texts.map((text) => `2025-01-01T00:00:00Z stdout F ${text}\n`).join('');
    same(await v.streamLines(Row, log, { prefix: 'cri', skipItems: 1 }).toArray(), FEW.slice(1));
    const pages = v.stream(
      Rows,
      texts.map((text) => `{"rows":[${text}]}`),
      { path: 'rows', multiple: true },
    );
    same([await new Response(pages.toJSONStream({ format: 'array' })).json(), pages.position.index], [FEW, 2]);
    same(
      (
        await v
          .streamLines(new Response('no', { status: 404 }))
          .drain()
          .catch((error) => error)
      ).body,
      'no',
    );
  },

  async 'drain, and its compiled count'({ Row, scans }) {
    const { valid, invalid, compiled } = await v.streamLines(Row, `${toLines(FEW)}{}\n`, { onError: 'skip' }).drain();
    same([valid, invalid, compiled], [3, 1, scans ? 3 : 0]);
  },

  async 'lines, a byte at a time'({ Row }) {
    const [a, b, c] = FEW.map((row) => JSON.stringify(row));
    same(await v.streamLines(Row, inChunks(utf8(`\ufeff${a}\r\n\n${b}\r${c}`), 1)).toArray(), FEW);
  },

  async values({ Row }) {
    same(await v.streamValues(Row, FEW.map((row) => JSON.stringify(row, null, 2)).join('')).toArray(), FEW);
  },

  async 'a record'({ RowsByKey, scans }) {
    const pairs = v.stream(RowsByKey, JSON.stringify({ a: ROWS[0], é: ROWS[1] }));
    same(await pairs.toArray(), Object.entries({ a: ROWS[0], é: ROWS[1] }));
    same(pairs.stats.compiled, scans ? 2 : 0);
  },

  async 'path and envelope'({ Rows, Page, scans }) {
    const page = JSON.stringify({ total: 3, data: { rows: FEW }, next: 'ç2' });
    const rows = v.stream(Rows, page, { path: 'data.rows', envelope: Page });
    same(await rows.toArray(), FEW);
    same([rows.envelope, rows.stats.compiled], [{ total: 3, next: 'ç2' }, scans ? 3 : 0]);
  },

  async 'invalid items, with positions'({ Row }) {
    const input = [utf8('{"id":1,"name":"é"}\n{"id":"2","name":""}\nnope\n"'), Uint8Array.of(0xe9), utf8('"\n')];
    const rows = v.streamLines(Row, input, { onError: 'collect' });
    same(await rows.toArray(), [{ id: 1, name: 'é' }]);
    same(
      rows.errors.map(({ index, line, offset, error }) => [index, line, offset, error.firstError.code]),
      [
        [1, 2, 21, 'invalid_type'],
        [2, 3, 42, 'invalid_json'],
        [3, 4, 47, 'invalid_encoding'],
      ],
    );
    const { error } = await untilFailure(v.streamLines(Row, input));
    same([error instanceof ItemError, error.line, error.firstError.path], [true, 2, ['id']]);
  },

  async 'broken syntax, with its position'({ Rows }) {
    const { items, error } = await untilFailure(v.stream(Rows, '[{"id":1,"name":""},\n{"id":2 "name":""}]'));
    same([items.length, codeOf(error), error.line, error.offset], [1, 'syntax', 2, 29]);
  },

  async 'non-ASCII and long strings'({ Text, scans }) {
    // The lengths lie around those at which strings are made in another way.
    const texts = ['a', 'é', '東', '😀', '\ufeff', '"\n\\', '\ud83d'].flatMap((unit) =>
      [0, 1, 13, 26, 27, 4095, 4097, 200_000].map((count) => unit.repeat(count)),
    );
    same(await v.streamLines(Text, inChunks(utf8(toLines(texts)), 4099)).toArray(), texts);
    const whole = v.streamLines(Text, toLines(['x'.repeat(1000), 'é'.repeat(1000)]));
    same([await whole.toArray(), whole.stats.compiled], [['x'.repeat(1000), 'é'.repeat(1000)], scans ? 2 : 0]);
  },

  async numbers({ Decimal }) {
    const numbers = ['-0', '0.1', '123456789.012345', '1e21', '5e-324', '0.30000000000000004'];
    same(await v.streamLines(Decimal, numbers.join('\n')).toArray(), numbers.map(Number));
  },

  async bigint({ Big, Row }) {
    const line = '{"id":9007199254740993,"name":""}\n';
    same(await v.streamLines(Big, line).toArray(), [{ id: 9007199254740993n }]);
    same((await untilFailure(v.streamLines(Row, line))).error.firstError.code, 'unsafe_integer');
  },

  async 'an async schema'({ Doubled }) {
    same(await v.streamLines(Doubled, toLines(FEW)).toArray(), [{ id: 0 }, { id: 2 }, { id: 4 }]);
  },

  // A schema tries to compile itself once it has seen enough values.
  'safeParse, many times'({ Row }) {
    same(
      ROWS.map((row) => Row.safeParse({ ...row, other: 1 }).data),
      ROWS,
    );
    same(Row.safeParse({ id: 1 }).error.firstError.path, ['name']);
  },

  async 'UTF-16'({ Row }) {
    for (const mark of ['', '\ufeff']) {
      for (const littleEndian of [true, false]) {
        same(await v.streamLines(Row, inChunks(utf16(mark + toLines(FEW), littleEndian), 3)).toArray(), FEW);
      }
    }
  },

  async 'windows-1252'({ Text }) {
    const bytes = Uint8Array.of(0x22, 0x80, 0x20, 0xe9, 0x93, 0x22);
    same(await v.streamLines(Text, bytes, { encoding: 'windows-1252' }).toArray(), ['€ é“']);
  },

  async 'gzip of two members'({ Row, origin }) {
    same(await v.streamLines(Row, fetch(`${origin}/two-members.gz`)).toArray(), ROWS);
  },

  async 'truncated gzip'({ Row, origin }) {
    const { items, error } = await untilFailure(v.streamLines(Row, fetch(`${origin}/truncated.gz`)));
    same([codeOf(error), items.length > 2000], ['truncated', true]);
    same(items, ROWS.slice(0, items.length));
  },

  async 'a gzip bomb under maxBytes'({ Decimal, origin }) {
    const bomb = new Uint8Array(await (await fetch(`${origin}/bomb.gz`)).arrayBuffer());
    let taken = 0;
    function* counted() {
      for (const chunk of inChunks(bomb, 1024)) {
        taken += chunk.length;
        yield chunk;
      }
    }
    const { items, error } = await untilFailure(v.streamLines(Decimal, counted(), { maxBytes: '1MB' }));
    same([codeOf(error), items.length, taken < bomb.length / 20], ['max_bytes', 1024, true]);
  },

  async 'a response that is not ok'({ Rows, origin }) {
    const { error } = await untilFailure(v.stream(Rows, fetch(`${origin}/unavailable`)));
    same([codeOf(error), error.status], ['http_status', 503]);
  },

  async 'a dropped connection is an error'({ Row, origin }) {
    const { items } = await untilFailure(v.streamLines(Row, fetch(`${origin}/dropped.ndjson`), { onError: 'skip' }));
    same(items, ROWS.slice(0, items.length));
  },

  async 'timeout on a stalled source'({ Row }) {
    const source = stalled(toLines(FEW));
    const { items, error } = await untilFailure(v.streamLines(Row, source.body, { timeout: 300 }));
    same([items, codeOf(error), source.cancels], [FEW, 'timeout', 1]);
  },

  async 'timeout on a source that is always ready'({ Decimal }) {
    // `maxBytes` ends the scenario if the clock stands still.
    const stream = v.streamLines(Decimal, endless('1\n'.repeat(1000)), { timeout: 50, maxBytes: '200MB' });
    same(await stream.drain().catch(codeOf), 'timeout');
  },

  async 'a timer aborts a source that is always ready'({ Decimal }) {
    const controller = new AbortController();
    setTimeout(() => controller.abort('by the timer'), 1);
    const numbers = v.streamLines(Decimal, endless('1\n'.repeat(30_000)), { signal: controller.signal });
    same(await numbers.drain().catch((error) => error), 'by the timer');
  },

  async 'each item of a trickle comes before the next is sent, and a cancel hangs up'({ Row, origin }) {
    const ask = async (what) => (await fetch(`${origin}/trickle/${what}`)).text();
    const items = [];
    for await (const item of v.streamLines(Row, fetch(`${origin}/trickle/open`))) {
      if (items.push(item) === FEW.length) break;
      await ask('next');
    }
    same([items, await ask('closed')], [FEW, 'closed']);
  },

  async 'a stream of bytes that closes during a read'({ Row }) {
    const texts = [toLines(FEW)];
    const pull = (controller) => (texts.length > 0 ? controller.enqueue(utf8(texts.pop())) : controller.close());
    same(await v.streamLines(Row, new ReadableStream({ type: 'bytes', pull })).toArray(), FEW);
  },

  async 'two responses side by side'({ Rows, origin }) {
    const open = () => v.stream(Rows, fetch(`${origin}/rows.json`)).toArray();
    same(await Promise.all([open(), open()]), [ROWS, ROWS]);
  },

  async 'idleTimeout on a stalled response'({ Row, origin }) {
    const response = await fetch(`${origin}/stalled.ndjson`);
    const { items, error } = await untilFailure(v.streamLines(Row, response, { idleTimeout: 300 }));
    same([items, codeOf(error)], [FEW, 'idle_timeout']);
  },

  async abort({ Row }) {
    const source = stalled(toLines(FEW));
    const controller = new AbortController();
    const reason = new Error('enough');
    const items = v.streamLines(Row, source.body, { signal: controller.signal })[Symbol.asyncIterator]();
    for (const row of FEW) same((await items.next()).value, row);
    setTimeout(() => controller.abort(reason), 10);
    same([(await untilFailure(items)).error === reason, source.cancels], [true, 1]);
  },

  async 'batches and web streams'({ Row }) {
    const open = () => v.streamLines(Row, toLines(FEW));
    const batches = [];
    for await (const batch of open().batches(2)) batches.push(batch);
    same(batches, [FEW.slice(0, 2), FEW.slice(2)]);
    const written = [];
    const sink = () => new WritableStream({ write: (row) => void written.push(row) });
    await open().pipeTo(sink());
    await open().toReadableStream().pipeTo(sink());
    same(written, [...FEW, ...FEW]);
  },
};
