import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { v } from '../../src/index.js';
import { fastCounter } from '../../src/run/strict/fast-counter.js';
import { Boundary } from '../../src/run/strict/layout.js';
import { WholeTokens } from '../../src/run/strict/whole-tokens.js';
import { NODE } from '../../src/schema/builders/marks.js';
import { runs } from '../support/cases.js';
import { project } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { partOf } from '../support/parts.js';
import { inBothModes, range } from '../support/streams.js';

const KINDS =
  /byte-order mark \(|UTF-16|is empty|lone CR|no line end|stands twice|spans|not alone|one array|Another|7464|cut off|more than one|larger than|NUL|surrogate|64-bit|decimal places|ends in (LF|CRLF)|events|16 MB|5000 levels/;
const kindOf = ({ message }) => KINDS.exec(message)?.[0].replace(' (', '');
/** Each issue as `line:column kind`, and then the failure. */
const faultsIn = ({ rejects, failure }) => [
  ...rejects.flatMap(({ issues }) => issues.map((issue) => `${issue.at.line}:${issue.at.column} ${kindOf(issue)}`)),
  ...(failure ? [`fails at ${failure.line} ${kindOf(failure)}`] : []),
];
const wide = (text) => Buffer.from(text, 'utf16le');

inBothModes(() => {
  test.each([
    ['{"a":1}\r\n {"a":1} \r\n[{"a":{"a":1}},{"a":"\\":{\\"a\\":"}]\r\n', {}, []],
    ['{}\n{}\r\n{}\n1 \r\n', {}, ['2:3 ends in CRLF', '4:2 ends in CRLF']],
    ['{}\r\n{}\n{}\r\n{}\n', {}, ['2:3 ends in LF', '4:3 ends in LF']],
    ['[1,\r\n2,\n3]\n', {}, []],
    ['"\\ud83d"\n"\\u0000"\n1e400\n', {}, ['1:2 surrogate', '2:2 NUL', '3:1 64-bit']],
    ['1e400', {}, ['1:1 64-bit']],
    ['1 -1e400', { format: 'values', holds: 1 }, ['1:3 64-bit']],
    ['{"é":[1,1e-16384]}\n', { holds: 3 }, ['1:9 decimal places']],
    ['{"a\\u0000\\ud83d":1,"b":2,"\\udc00":3}', { format: 'record' }, ['1:4 NUL', '1:27 surrogate']],
    ['{"rows":[{}],\n"m":1e400}', { limits: { path: 'rows' } }, ['fails at 2 64-bit']],
    ['{"a":["long enough","\\u0000"]}', { format: 'document', holds: 9 }, ['1:22 NUL']],
    ['id: 1e400\\u0000\ndata: {}\n\ndata: [\ndata: 1e400]\n\n', {}, ['5:7 64-bit']],
    ['1e400 {}\n" ["\\u0000"]\n', { limits: { prefix: /^\S+ / } }, ['2:5 NUL']],
    ['{"a":1}', {}, []],
    ['"a"', {}, []],
    ['\n{"a":1}\n\n', {}, []],
    ['{"a":1}', { format: 'lines' }, ['1:8 no line end']],
    ['1\n2', {}, ['2:2 no line end']],
    ['{}\n{"a":', {}, ['2:6 cut off', '2:6 no line end']],
    ['\n{}\n\n \t\r\n{}\n ', {}, ['1:1 is empty', '3:1 is empty', '4:1 is empty', '6:1 is empty']],
    ['{}\r{}\r\n{}\r', {}, ['1:3 lone CR', '3:3 lone CR']],
    ['{}\n{}{}\n', {}, ['2:3 more than one']],
    ['\ufeff{}\n{"a":"\ufeff"}\n\ufeff{}\n', {}, ['1:1 byte-order mark', '3:1 byte-order mark']],
    ['\ufeff[1,\n2]', {}, ['1:1 byte-order mark']],
    ['\ufeff[]', {}, ['fails at 1 byte-order mark']],
    [wide('\ufeff{}\n{}\n'), {}, ['1:1 UTF-16']],
    [gzipSync(wide('[{"a":1}]')), {}, ['1:1 UTF-16']],
    [wide('\ufeff[]'), {}, ['fails at 1 UTF-16']],
    ['{"a":"\n{"b":1,"\\u0062":{"é":1,"\\u00e9":2}}\n', {}, ['1:7 cut off', '2:8 stands twice', '2:24 stands twice']],
    ['{"\ufeffa":1,"a":2,"__proto__":3,"":4}', {}, []],
    ['{}{}', {}, ['1:3 Another']],
    ['{}{}', { format: 'values' }, []],
    ['\x1e{"a":"\n\x1e{"a":1,"a":2}\n\x1e{}\n', {}, ['1:8 undefined', '2:9 stands twice']],
    ['{"a":1,\n"a":2,"b":{}}', { format: 'record' }, ['2:4 stands twice']],
    ['{"rows":[{}],\n"m":{"a":1,"a":2}}', { limits: { path: 'rows' } }, ['fails at 2 stands twice']],
    ['[{"a":"long enough","a":2},1]', { limits: { maxItemBytes: 9 } }, ['1:2 larger than']],
    ['{}\n"long enough"\n\n{}\n', { limits: { maxItemBytes: 9 } }, ['2:1 larger than', '3:1 is empty']],
    ['[{"a":"long enough",\n"a":2},1]', { holds: 9 }, ['2:4 stands twice']],
    ['{}\n{"a":"long enough","a":2}\r{}\n', { holds: 9 }, ['2:23 stands twice', '2:26 lone CR']],
    ['{"a":"long enough","a":2}', { format: 'document', holds: 9 }, ['1:23 stands twice']],
    ['data: {"a":1,\ndata: "a":2}\n\n: {"b":1,"b":2}\n\ndata: {}\n\n', {}, ['2:7 stands twice']],
    ['x" {"a":1,"a":2} \n\nx {}', { limits: { prefix: /^\S+ / } }, ['1:11 stands twice']],
    ['{"a":1,"a":2}\n\n{"b":1,"b":2}\n', { limits: { skipItems: 2 } }, ['3:8 stands twice']],
  ])('strict on %j with %j', async (input, options, faults) => {
    for (const size of [1, 2, 7, 1000])
      expect(faultsIn(await partOf(input, size, { ...options, strict: true }))).toEqual(faults);
  });

  test('finds the repeats that were planted, and no others, however keys are written and the input is cut', async () => {
    const escaped = (key) => key.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    const names = ['a', '', 'é', '😀', '"', '\\', '\n', '\x01', '}:', '\ufeffa', 'k'.repeat(16), 'k'.repeat(90)];
    const member = (value) => fc.tuple(fc.constantFrom(...names), fc.boolean(), value);
    // A value is its text, and the paths of its repeats.
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc
          .constantFrom('1.5e3', 'null', '"a"', '"\\\\"', '"{\\"a\\":1,\\"a\\":2}"', '"é \\ud83d\\ude00"')
          .map((text) => [text, []]),
        fc
          .array(tie('value'), { maxLength: 3 })
          .map((elements) => [
            `[${elements.map(([text]) => text)}]`,
            elements.flatMap(([, paths], index) => paths.map((path) => [index, ...path])),
          ]),
        fc
          .array(member(tie('value')), { maxLength: 5 })
          .map((members) => [
            `{${members.map(([key, isEscaped, [text]]) => `${isEscaped ? `"${escaped(key)}" ` : JSON.stringify(key)}:${text}`)}}`,
            members.flatMap(([key, , [, paths]], index) => [
              ...(members.findIndex(([other]) => other === key) < index ? [[key]] : []),
              ...paths.map((path) => [key, ...path]),
            ]),
          ]),
      ),
    }));
    const layouts = {
      lines: (texts) => `${texts.join('\r\n')}\r\n`,
      array: (texts) => `[${texts.join(',\n')}]`,
      values: (texts) => texts.join(' '),
      events: (texts) => texts.map((text) => `data: ${text}\n\n`).join(''),
    };
    let repeats = 0;
    const property = fc.asyncProperty(
      fc.array(value, { minLength: 1 }),
      fc.constantFrom(...Object.keys(layouts)),
      fc.oneof(fc.integer({ min: 1, max: 200 }), fc.constant(1e6)),
      async (values, format, size) => {
        const input = layouts[format](values.map(([text]) => text));
        const expected = values.flatMap(([, paths], index) => paths.map((path) => [index, path]));
        const held = await partOf(input, size, { format, strict: true, keepsValid: 'text' });
        expect(held.rejects.flatMap(({ index, issues }) => issues.map(({ path }) => [index, path]))).toEqual(expected);
        expect(held.valid).toBe(values.map(([text, paths]) => (paths.length > 0 ? '' : `${text}\n`)).join(''));
        // What is not held has only the counter's word.
        const { rejects, failure } = await partOf(input, size, { format, strict: true, holds: 1 });
        expect([rejects.flatMap(({ index, issues }) => issues.map(({ key }) => [index, key])), failure]).toEqual([
          expected.map(([index, path]) => [index, path.at(-1)]),
          undefined,
        ]);
        repeats += expected.length;
      },
    );
    await fc.assert(property, runs(150));
    expect(repeats).toBeGreaterThan(100);
  });

  test('finds the strings and numbers that a loader refuses, and no others, however the input is cut', async () => {
    const parts = String.raw`\ud83d \uDE00 \ud83d\ude00 \uDBFF\uDFFF \ud7ff \ue000 \u0000 \u0001 \\ \" u0000 ud83d 1e400 é`;
    const string = fc
      .array(fc.constantFrom(...parts.split(' ')), { maxLength: 3 })
      .map((chosen) => `"${chosen.join('')}"`)
      .map((text) => [text, !JSON.parse(text).isWellFormed() || JSON.parse(text).includes('\0')]);
    const limit = 2n ** 1024n - 2n ** 970n;
    const good = `true 1e308 -1.7976931348623157E+308 0.01e310 1e-400 1e-16383 0e308 1e0001 ${limit - 1n} 0.${'3'.repeat(400)}`;
    const bad = `1e309 -1.7976931348623159E+308 10e308 0e400 1e-16384 1.0e-16383 1e99999999999 ${limit} ${'9'.repeat(210)}e99 ${'9'.repeat(120)}.5e189`;
    const number = fc.constantFrom(
      ...good.split(' ').map((text) => [text, false]),
      ...bad.split(' ').map((text) => [text, true]),
    );
    const item = fc.oneof(
      fc
        .tuple(fc.nat(70), fc.oneof(string, number))
        .map(([pad, [text, isBad]]) => [`{"a":[0,${' '.repeat(pad)}${text}]}`, isBad && ['a', 1]]),
      string.map(([text, isBad]) => [`{${text}:0}`, isBad && [JSON.parse(text)]]),
    );
    let refused = 0;
    const property = fc.asyncProperty(
      fc.array(item, { minLength: 1 }),
      fc.constantFrom('lines', 'array', 'values'),
      fc.oneof(fc.integer({ min: 1, max: 150 }), fc.constant(1e6)),
      async (items, format, size) => {
        const texts = items.map(([text]) => text);
        const input = format === 'array' ? `[${texts}]` : `${texts.join('\n')}\n`;
        const held = await partOf(input, size, { format, strict: true });
        const passed = await partOf(input, size, { format, strict: true, holds: 1 });
        expect(held.rejects.map(({ index, issues }) => [index, issues[0].path])).toEqual(
          items.flatMap(([, path], index) => (path ? [[index, path]] : [])),
        );
        const firsts = ({ rejects }) => rejects.map(({ index, issues: [{ message, at }] }) => [index, message, at]);
        expect(firsts(passed)).toEqual(firsts(held));
        refused += held.rejects.length;
      },
    );
    await fc.assert(property, runs(150));
    expect(refused).toBeGreaterThan(100);
  });

  test('a number of any length is refused once, and digits in a string never', async () => {
    const digits = '1'.repeat(150_000);
    const input = `[0.${digits},"${digits}\\ud83d\\ude00",0.${digits.slice(0, 16_383)},0.${digits.slice(0, 16_384)}]`;
    for (const holds of [undefined, 9])
      for (const size of [999, 1e6])
        expect(faultsIn(await partOf(input, size, { strict: true, holds }))).toEqual([
          '1:2 decimal places',
          '1:316406 decimal places',
        ]);
  });

  test('what is nested too deeply is refused, whatever maxDepth allows, and spoils no later item', async () => {
    const nested = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
    const items = [nested(5000), `${'['.repeat(5001)}${']'.repeat(5001)}`, nested(20_000), '{"a":1,"a":2}'];
    for (const holds of [undefined, 9])
      for (const input of [`${items.join('\n')}\n`, `[\n${items.join(',\n')}]`]) {
        const { rejects } = await partOf(input, 9999, { strict: true, holds, limits: { maxDepth: 1e6 } });
        expect(rejects.map(({ index, issues }) => `${index} ${issues.map(kindOf)}`)).toEqual([
          '1 5000 levels',
          '2 5000 levels',
          '3 stands twice',
        ]);
      }
  });
});

test('the counter in WebAssembly stops only at the one repeat among very many keys', () => {
  const members = range(200_000).map((id) => `"${String(id).padStart(id % 40, '0')}":{"${id}":0}`);
  const text = Buffer.from(`{${members},"7":0,"${'0'.repeat(6)}7":0}\n{"7":0}\n`);
  const stops = [];
  const note = (_reason, offset) => stops.push(offset);
  new WholeTokens(fastCounter(Boundary.NdjsonLine, note, note)).add(text);
  expect(stops).toEqual([text.lastIndexOf(':0}\n{')]);
});

test('the counter in WebAssembly does not stop at ordinary escapes and numbers', () => {
  const line = String.raw`{"\u00e9":"\ud83d\ude00 \\u0000 \ud55c 1e999","n":[true,1e-7,1.2345678901234567E+300,5e-324,${2n ** 256n / 10n ** 20n}]}`;
  const stops = [];
  const note = (...stop) => stops.push(stop);
  const counter = fastCounter(Boundary.NdjsonLine, note, note);
  counter.expectCrlf(true);
  new WholeTokens(counter).add(Buffer.from(`${line}\r\n`.repeat(300)));
  expect(stops).toEqual([]);
});

test('a line is refused from the length that DuckDB may refuse, but a document on one line is not', async () => {
  const line = (bytes) => `{"a":"${'x'.repeat(bytes - 9)}"}\n`;
  const most = 16 * 1024 * 1024;
  const faults = async (input) => faultsIn(await partOf(input, 1e6, { strict: true, holds: 1000 }));
  const blank = ' '.repeat(most);
  expect(await faults(`${line(most)}${line(most + 1)}{}\n`)).toEqual(['2:1 16 MB']);
  expect(await faults(`1\n${blank}{}\n{}${blank}\n`)).toEqual([`2:${most + 1} 16 MB`, '3:1 16 MB']);
  expect(await faults(line(most + 1))).toEqual([]);
  expect(await faults(`${line(most + 1)}{}\n`)).toEqual(['fails at 1 16 MB']);
  expect((await faults(`1\n${blank.slice(-3e6)}\n{}\n${blank.slice(-3e6)}`)).join()).toMatch(
    /^2:\d+ is empty,4:\d+ is empty$/,
  );
});

test('under a schema for the whole document, a fault belongs to its element or to the rest', async () => {
  const input = '{"skipped":{"n":1e400},"rows":[{},{"b":"\\u0000"}]}';
  const schema = v.object({ rows: v.array(v.object({})) })[NODE];
  const { rejects } = await partOf(input, 9, { strict: true, format: 'document' }, schema);
  expect(rejects.map(({ path, issues }) => [...path, ...issues[0].path].join())).toEqual(['rows,1,b', 'skipped,n']);
});

test('a repeat is found before an async schema or a whole document sees the item', async () => {
  const Row = v.object({ a: v.number() });
  const lines = await partOf(
    '{"a":1}\n{"a":1,"a":2}\n{"a":""}\n',
    99,
    { strict: true },
    Row.refine(async () => true)[NODE],
  );
  expect(faultsIn(lines)).toEqual(['2:8 stands twice', '3:6 undefined']);
  const input = '{"n":1,\n"n":2,"rows":[{"a":1},\n{"a":1,"a":2}]}';
  const whole = await partOf(input, 9, { strict: true, format: 'document' }, v.object({ rows: v.array(Row) })[NODE]);
  expect(whole.rejects.map(({ path, issues }) => [path, issues[0].path])).toEqual([
    [['rows', 1], ['a']],
    [[], ['n']],
  ]);
});

test('long keys that begin alike are told apart in an item that is held, and a long repeat is found in any', async () => {
  const key = (end) => `"${'\\u00e9k'.repeat(2000)}${end}":0`;
  for (const size of [100, 1e6]) {
    const repeatsIn = async (ends, holds) =>
      (await partOf(`[{${ends.map(key)}}]`, size, { strict: true, holds })).rejects.length;
    expect([await repeatsIn([1, 2]), await repeatsIn([1, 1]), await repeatsIn([1, 1], 9)]).toEqual([0, 1, 1]);
  }
});

test('a repeat in a large element belongs to what remains of it, or to its own element', async () => {
  const schema = v.object({ runs: v.array(v.object({ results: v.array(v.unknown()) })) })[NODE];
  const input = `{"runs":[{"t":1,"results":[${range(20)},{"a":1,"a":2}],"t":2},{"results":[]}]}`;
  const { rejects } = await partOf(
    input,
    9,
    { strict: true, format: 'document', limits: { maxItemBytes: 40 } },
    schema,
  );
  expect(rejects.map(({ path, issues }) => [...path, ...issues[0].path].join())).toEqual([
    'runs,0,results,20,a',
    'runs,0,t',
  ]);
});

describe('in files', () => {
  const long = `{"text":"${'x'.repeat(1_200_000)}"}`;

  test.each([
    ['a.jsonl', '{}', ['no line end']],
    ['a.jsonl', '{\n"a":1\n}\n{} {}\n', ['spans', 'not alone']],
    ['a.jsonl', '[\n{},\n{}\n]\n', ['one array', 'one array']],
    ['a.jsonl', '[{},{}]\n', ['one array', 'one array']],
    ['a.jsonl', '[{},{}]\n[{}]\n', []],
    ['a.jsonl', 'data: {"a":1}\n\n', ['events']],
    ['a.ndjson', ': hello\n\nevent: a\ndata: 1\n\ndata: 2\n\n', ['events', 'events']],
    ['a.sse', 'data: {"a":1}\n\n', []],
    ['a.jsonl', '\x1e{}\n', ['7464']],
    ['a.jsonl', `[${long}]\n`, ['one array']],
    ['a.json', '{"a":1}\n\n', []],
    ['a.json', '{}\n\n{}', ['is empty', 'no line end']],
    ['a', `${long}\n\n`, []],
    ['a.json', `${long}\n\n{}\n`, ['is empty']],
  ])('%s, case %#', async (name, content, kinds) => {
    const path = folderWith({ 's.json': '{}', [name]: content });
    const found = [];
    await validateFile(path('s.json'), path(name), {
      strict: true,
      onInvalid: ({ issues }) => found.push(...issues.map(kindOf)),
    });
    expect(found).toEqual(kinds);
  });

  test.each(['\n', '\r\n'])('threads change nothing, wherever the parts begin, after a first %j', async (end) => {
    const forms = [
      '{"id":1}\n',
      '\n',
      '{"id":1}\r\n',
      '\ufeff{"id":1}\n',
      '{"id":1}\r',
      '{"id":1,"id":2}\n',
      '{}\n',
      '{}\r\n',
      '{"id":"\\u0000"}\n',
      ' \r\n',
    ];
    const path = folderWith({
      's.json': '{"required":["id"]}',
      log: `{"id":"${'x'.repeat(5000)}"}${end}${range(500)
        .map((line) => forms[((line * line) % 47) % forms.length])
        .join('')}{"id":1}`,
    });
    const resultWith = async (options) => [
      await validateFile(path('s.json'), path('log'), {
        ...options,
        strict: true,
        valid: path('good'),
        rejects: path('bad'),
      }),
      ...['good', 'bad'].map((name) => readFileSync(path(name), 'utf8')),
    ];
    const alone = await resultWith({ threads: 1 });
    expect(await resultWith({ threads: 2, partSize: 17 })).toEqual(alone);
    expect(alone[0].problems.map(({ code }) => code).sort()).toEqual([
      'duplicate_key',
      'invalid_encoding',
      'invalid_encoding',
      'invalid_json',
      'invalid_type',
    ]);
  });

  test('the command shows the key, and refuses nothing without the flag', async () => {
    const { run, path } = project({ 'batch.jsonl': '{"body":{"model":"a","model":"b"}}\n\n' });
    const { status, stdout } = await run('check --strict batch.jsonl');
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /batch.jsonl:1: body.model: The key "model" stands twice.*\n.*column 22\n.*\n {2}\| {22}\^{7}\n/,
    );
    expect((await run('check batch.jsonl')).status).toBe(0);
    await expect(validateFile('s.json', path('batch.jsonl'), { strict: 'yes' })).rejects.toThrow('true or false');
  });
});
