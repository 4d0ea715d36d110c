import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { ErrorCode, Interface, Live, Make, Mod } from '../../src/interface.js';
import { runs } from '../support/cases.js';

const MISSING = undefined;
const accepts = (definition, value, others = {}) =>
  Interface({ it: definition }).safeParse({ ...others, it: value }).success;
const TOKEN = `${btoa('{"alg":"none"}').replaceAll('=', '')}.e30.`;

test.each([
  ['string', ['', 'a'], [1, null, MISSING]],
  ['int', [0, -3], [1.5, '1']],
  ['positive', [0.1], [0]],
  ['negative(-5,)', [-5], [0, -6]],
  ['boolean', [false], [0]],
  [
    'date',
    [new Date(0), 0, '2024-02-29', '2024-02-29T10:00:00Z', 'Tue, 05 Mar 2024 10:00:00 GMT'],
    ['2023-02-30', 'room 1', '', true, null],
  ],
  ['any', [null, {}], [MISSING]],
  ['unknown?', [MISSING, 1], []],
  ['null', [null], [MISSING, 0]],
  ['object', [{}, { a: 1 }], [[], null]],
  ['email(,8)', ['a@b.cd'], ['a@b', 'abcd@b.cd']],
  ['url', ['https://a.b'], ['a.b']],
  ['uuid', ['00000000-0000-0000-0000-000000000000'], ['0']],
  ['phone', ['+1 (555) 123-4567', '5551234'], ['555', 'call me']],
  ['slug', ['a-1'], ['A', 'a--b', '-a']],
  ['ip', ['::1', '10.0.0.1'], ['10.0.0']],
  ['base64', ['YQ=='], ['YQ']],
  ['semver', ['1.2.3', '1.0.0-rc.1+b5'], ['1.2', '01.0.0', '1.0.0-01']],
  ['hexcolor', ['#fff', '#00ff00aa'], ['fff', '#fffff']],
  ['jwt', [TOKEN], ['a.b.c']],
  ['record<string, int[]>', [{ a: [1] }], [{ a: 1 }, []]],
  ['number(-1.5,2)', [-1.5, 2], [2.1]],
  ['string(2,3)[](1,2)', [['ab']], [[], ['a'], ['ab', 'ab', 'ab']]],
  ['string(/^(a|b)[/)]\\/-->$/i)', ['A)/-->'], ['a']],
  ['int?[]', [[1, null]], [null]],
  ['int[][]?', [[[1]], null, MISSING], [[1]]],
  ['string!', ['a'], ['']],
  ['number?!', [1, null], [0]],
  ['=1.0', ['1.0'], [1]],
  ['=42', [42], ['42']],
  ['=true', [true], ['true']],
  ['=string', ['string'], ['a']],
  ["admin | read:all | 'in progress'", ['admin', 'read:all', 'in progress'], ['in', null]],
  ['int|auto|null', [1, 'auto', null], ['int', MISSING]],
  ['(a|b)?', ['a', null, MISSING], ['c']],
  ['a|b?', ['a', null, MISSING], ['c']],
  ['(a|b)[]', [['a', 'b']], ['a']],
  [{ a: ['int'] }, [{ a: [1] }], [{ a: ['1'] }, {}]],
  [Make.const(1), [1], ['1']],
  [Make.union('a', 2), ['a', 2], [null]],
  [Make.unionOptional('a'), ['a', null, MISSING], ['b']],
  [v.bigint(), [1n], [1]],
])('%j', (definition, good, bad) => {
  expect([...good, ...bad].map((value) => accepts(definition, value))).toEqual([
    ...good.map(() => true),
    ...bad.map(() => false),
  ]);
});

describe('conditions', () => {
  const facts = {
    role: 'admin',
    age: 18,
    on: true,
    none: null,
    tags: ['x', 2],
    blank: '',
    day: '2024-05-01',
    user: { mail: 'a@b.cd' },
  };
  const holds = (test) => accepts(`when ${test} *? =yes : =no`, 'yes', facts);

  test.each([
    ...[
      'role=admin',
      "role == 'admin'",
      'role!=user',
      'age>17',
      'age>=18',
      'age<100',
      'age<=18.0',
      'on=true',
      'none=null',
      'day>2024-04-30',
    ],
    ...[
      'role~^(ad|x)',
      'role ~ /ADM/i',
      'user.mail!~^b',
      'age=1 || age=18&&on=true',
      '(age=1 || role~n$) && !(on=false)',
    ],
    ...[
      'user.mail.$exists()',
      'none.$exists()',
      '!gone.$exists()',
      'gone.!$exists()',
      'blank.$empty()',
      'none.$null()',
      'role.$in(user, admin)',
    ],
    ...[
      'tags.$contains(2)',
      'role.$contains(dm)',
      'user.mail.$endsWith(.cd)',
      'role.$startsWith("ad")',
      'age.$between(18,65)',
      'tags.0=x',
      'tags.length=2',
    ],
  ])('%s holds', (test) => expect(holds(test)).toBe(true));

  test.each([
    'gone=1',
    'gone!=1',
    'gone<1',
    'gone!~x',
    'age="18"',
    'role>5',
    'tags.$empty()',
    'toString.$exists()',
    'user.constructor.$exists()',
    '(age=1 || age=18) && on=false',
  ])('%s does not', (test) => expect(holds(test)).toBe(false));

  test('they nest in both branches, and without an else anything passes', () => {
    const limit = 'when a=1 *? when b=1 *? =11 : =10 : when b=1 *? int(1,1)';
    expect(
      [
        [1, 1, 11],
        [1, 0, 10],
        [0, 1, 1],
        [0, 0, 'x'],
        [0, 0],
        [1, 1, 10],
        [0, 1],
      ].map(([a, b, value]) => accepts(limit, value, { a, b })),
    ).toEqual([true, true, true, true, true, false, false]);
  });

  test('siblings come first, then the enclosing objects, all as they came', async () => {
    const schema = Interface({ rows: [{ size: 'when plan=free *? int(,3) : int' }] });
    const text = '{"plan":"free","rows":[{"size":9,"plan":"paid"}]}\n{"rows":[{"size":9}],"plan":"free"}';
    const stream = v.streamLines(schema, text, { onError: 'collect' });
    expect([await stream.toArray(), stream.errors[0].error.issues[0].path]).toEqual([
      [{ rows: [{ size: 9 }] }],
      ['rows', 0, 'size'],
    ]);
  });
});

describe('mistakes', () => {
  test.each([
    ['strng', 1, 'a type'],
    ['string(3', 9, '","'],
    ['string(5,3)', 10, 'at least 5'],
    ['int[](a,)', 7, 'whole number'],
    ['boolean(1,2)', 8, 'limits only'],
    ['string(/(/)', 9, 'regular expression'],
    ['a|', 3, 'a type'],
    ['int int', 5, 'the end'],
    ['int -->', 8, 'a message'],
    ['when a *? int', 8, 'an operator'],
    ['when a=1 int', 10, '"*?"'],
    ['when a.$size() *? int', 9, '$exists'],
    ['when process.exit(1) *? int', 18, 'an operator'],
  ])('%s', (definition, column, expected) => {
    expect(() => Interface({ outer: [{ it: definition }] })).toThrow(`Field "outer[].it", column ${column}: expected `);
    expect(() => Interface({ it: definition })).toThrow(expected);
  });

  test('any string parses, or throws an error that names the field and a column in it', () => {
    const token = fc.constantFrom(
      ...'when *? : | || && ( ) [ ] [] ? ! = != ~ > < , . .$in( .$exists() / \\ \' " --> record<string, string int a 1 (1,2)'.split(
        ' ',
      ),
      ' ',
      'when a=1 *? ',
    );
    const texts = fc.oneof(
      fc.string(),
      fc.array(token, { maxLength: 3 }).map((tokens) => tokens.join('')),
      fc.array(token, { maxLength: 14 }).map((tokens) => tokens.join('')),
    );
    let parsed = 0;
    const property = fc.property(texts, fc.constantFrom(1, 1, 1, 1, 1, 1, 1, 3000), (piece, times) => {
      const text = piece.repeat(times);
      try {
        Interface({ it: text }).safeParse({ a: 1, it: 1 });
        parsed++;
      } catch (error) {
        expect(Number(/^Field "it", column (\d+): expected /.exec(error.message)[1])).toBeLessThanOrEqual(
          text.length + 1,
        );
      }
    });
    fc.assert(property, runs(3000));
    expect(parsed).toBeGreaterThan(30);
  });

  test.each(['(', 'when a=1 *? ', 'when !', 'a|', 'record<string,'])(
    'a megabyte of %j ends in such an error too',
    (piece) => {
      expect(() => Interface({ it: piece.repeat(1_000_000 / piece.length) })).toThrow(/column \d+/);
    },
  );
});

describe('results', () => {
  const User = Interface({
    id: 'int(1,)',
    mail: 'email',
    name: 'string(2,)?',
    tags: 'string[](,1) --> One tag at most',
  });
  const GOOD = { id: 1, mail: 'a@b.cd', tags: [] };

  test('errors have the shape and the codes of the notation', () => {
    expect(User.safeParse({ ...GOOD, mail: 'x' })).toEqual({
      success: false,
      errors: [
        {
          path: ['mail'],
          message: 'Invalid email',
          code: 'EVALIDATION',
          expected: 'email',
          received: 'x',
          receivedType: 'String',
          context: undefined,
        },
      ],
    });
    const { errors } = User.safeParseUnknown({ id: 0, name: 'a', tags: ['a', 1] });
    expect(errors.map(({ code }) => code)).toEqual([
      ErrorCode.ENUMBER,
      ErrorCode.EMISSING,
      ErrorCode.ESTRING,
      ErrorCode.EARRAY,
      ErrorCode.ETYPE,
    ]);
    expect(errors.slice(3).map(({ message }) => message)).toEqual(['One tag at most', 'One tag at most']);
  });

  test('the parse methods agree', async () => {
    const input = { ...GOOD, extra: 1 };
    expect([User.parse(input), await User.parseAsync(input), (await User.safeParseAsync(input)).data]).toEqual([
      GOOD,
      GOOD,
      GOOD,
    ]);
    const thrown = { name: 'ValidationError', errors: User.safeParse(null).errors };
    expect(() => User.parse(null)).toThrow(expect.objectContaining(thrown));
    await expect(User.parseAsync(null)).rejects.toMatchObject(thrown);
    expect(
      (await Interface({ a: v.any().refine(() => Promise.reject(new Error('down'))) }).safeParseAsync({})).errors[0]
        .message,
    ).toBe('down');
  });

  test('options', () => {
    expect(Interface({ a: { b: 'int' } }, { strict: true }).safeParse({ a: { b: 1, c: 1 } }).errors).toMatchObject([
      { path: ['a'], context: { keys: ['c'] } },
    ]);
    const loose = Interface({ n: 'int', on: 'boolean', text: 'string' }, { loose: true });
    expect([
      loose.parse({ n: '12', on: 'false', text: 5 }),
      loose.safeParse({ n: '', on: 'no', text: {} }).errors.length,
    ]).toEqual([{ n: 12, on: false, text: '5' }, 3]);
    expect(Interface({ a: 'int?', b: 'int?' }, { default: 'n/a' }).parse({ b: null })).toEqual({ a: 'n/a', b: null });
  });

  test('Mod', () => {
    expect(Mod.pick(User, ['id']).parse(GOOD)).toEqual({ id: 1 });
    expect(Mod.omit(User, ['id', 'tags']).parse(GOOD)).toEqual({ mail: 'a@b.cd' });
    expect(Mod.partial(User).parse({ id: null })).toEqual({ id: null });
    const all = Mod.required(Interface({ a: 'int?', b: 'when a=1 *? int? : int?', c: 'int|null' }));
    expect([all.safeParse({ a: null }).errors.length, all.safeParse({ a: 1, b: 1, c: null }).success]).toEqual([
      3,
      true,
    ]);
    expect(Mod.merge(User, Interface({ id: 'string', on: 'boolean' })).parse({ ...GOOD, id: 'x', on: true })).toEqual({
      ...GOOD,
      id: 'x',
      on: true,
    });
    expect(() => Mod.pick(User, ['other'])).toThrow('no field "other"');
  });

  test('Live', async () => {
    const heard = [];
    const onValid = (data) => heard.push(data.id);
    const live = Live.stream(User)
      .on('valid', onValid)
      .on('invalid', (errors, input) => heard.push([errors[0].code, input]));
    expect(live.validate(GOOD).success).toBe(true);
    expect(await live.consume(`${JSON.stringify({ ...GOOD, id: 2 })}\n{}\nnope`)).toMatchObject({
      valid: 1,
      invalid: 2,
      compiled: 1,
    });
    live.off('valid', onValid).validate(GOOD);
    expect([heard, live.getStats()]).toEqual([
      [1, 2, ['EMISSING', {}], ['EVALIDATION', 'nope']],
      { total: 5, valid: 3, invalid: 2 },
    ]);
  });
});
