import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { withCodegen } from '../support/outcomes.js';

const nested = (depth, wrap, core) => Array.from({ length: depth }).reduce(wrap, core);
const codes = (result) => result.error?.issues.map(({ code }) => code);

describe.each([true, false])('with codegen %s', (codegen) => {
  const parse = (schema, value) => withCodegen(codegen, () => v.compile(schema).safeParse(value));
  const json = v.lazy(() => v.union([v.string(), v.null(), v.array(json), v.record(json)]));

  test('a cycle is one issue, however it branches', async () => {
    const cycle = {};
    Object.assign(cycle, { left: cycle, right: [cycle, cycle] });
    expect(codes(await parse(json, cycle))).toEqual(['item_too_deep']);
    expect(codes(await parse(json.catch(null), cycle))).toEqual(['item_too_deep']);
    expect(codes(await json.refine(async () => true).safeParseAsync(cycle))).toEqual(['item_too_deep']);
  });

  test('a very deep value is an issue, and a fairly deep one is not', async () => {
    expect(
      codes(
        await parse(
          json,
          nested(200_000, (inner) => [inner], null),
        ),
      ),
    ).toEqual(['item_too_deep']);
    expect(
      (
        await parse(
          json,
          nested(700, (inner) => [inner], null),
        )
      ).success,
    ).toBe(true);
  });

  test('so is a value that fills the stack early, under a schema of many layers', async () => {
    const heavy = v.lazy(() => nested(60, (inner) => inner.refine(() => true), v.array(heavy)));
    expect(
      codes(
        await parse(
          heavy,
          nested(900, (inner) => [inner], []),
        ),
      ),
    ).toEqual(['item_too_deep']);
  });

  test('a value that cannot be coerced is an issue', async () => {
    for (const kind of ['string', 'number', 'bigint', 'date']) {
      expect(codes(await parse(v.coerce[kind](), { toString: 1, valueOf: 1 }))).toEqual(['invalid_type']);
    }
  });

  // Each would take 2^60 steps or more if options were simply tried in turn.
  const level = (inner) => v.union([v.object({ inner, x: v.number() }), v.object({ inner, y: v.number() })]);
  const recursive = v.lazy(() => v.union([v.null(), ...level(recursive).options]));
  test.each([
    ['recursive', recursive],
    ['written out', nested(60, level, v.null())],
  ])('%s unions take linear time, in values and in streams', async (_name, schema) => {
    const [good, bad] = [null, 1].map((core) => nested(60, (inner) => ({ inner, y: 1 }), core));
    expect((await parse(schema, good)).data).toEqual(good);
    const { error } = await parse(schema, bad);
    expect(error.issues[0].code).toBe('invalid_union');
    expect(error.format()._errors).toEqual(schema === recursive ? ['Expected null, received object'] : []);
    const text = [good, bad].map((value) => JSON.stringify(value)).join('\n');
    const stats = await withCodegen(codegen, () => v.streamLines(schema, text, { onError: 'collect' }).drain());
    expect(stats).toMatchObject({ valid: 1, invalid: 1 });
  });

  test('unions of unions of one primitive do too', async () => {
    const schema = nested(60, (inner) => v.union([inner, inner]), v.string());
    expect(codes(await parse(schema, 1))).toEqual(['invalid_union']);
  });
});

test("a user's own endless recursion is theirs to see", () => {
  const endless = () => endless() + 1;
  expect(() => v.string().refine(endless).safeParse('')).toThrow(RangeError);
});
