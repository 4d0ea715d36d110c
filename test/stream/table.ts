import { expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { allCalls, chunksOf, consume, cut, inBothModes, join, observe, range, spy } from '../support/streams.js';

const LONGEST_SPLIT_EVERYWHERE = 200;

function* chunkings(own) {
  const whole = join(own);
  yield ['in its own chunks', own];
  yield ['byte by byte', cut(whole, 1)];
  if (whole.length > LONGEST_SPLIT_EVERYWHERE) return;
  for (const at of range(whole.length)) yield [`split at ${at}`, [whole.subarray(0, at), whole.subarray(at)]];
}

/** `says` lists what the message must hold, and the other members must be equal. */
function expectMatch(actual, { says = [], ...members }) {
  expect(actual).toMatchObject(members);
  for (const words of [says].flat()) expect(actual.message).toContain(words);
}

async function check({ call, input, schema = v.unknown(), options, staysOpen, items = [], invalid = [], fails }) {
  const own = typeof input === 'string' ? chunksOf(input) : input;
  const open = (chunks) => allCalls[call](schema, spy(chunks, { staysOpen }), { onError: 'collect', ...options });
  const whole = await observe(open([join(own)]));

  if (fails)
    expectMatch(whole.failure, { name: 'StreamFailure', ...(typeof fails === 'string' ? { code: fails } : fails) });
  else expect(whole.failure).toBeUndefined();
  expect(whole.items).toEqual(items);
  expect(whole.invalid).toHaveLength(invalid.length);
  for (const [index, expected] of invalid.entries()) expectMatch(whole.invalid[index], expected);
  expect(whole.stats).toMatchObject({
    items: items.length + invalid.length,
    valid: items.length,
    invalid: invalid.length,
  });

  for (const [name, chunks] of chunkings(own)) expect(await observe(open(chunks)), name).toEqual(whole);

  // drain() has generated code of its own.
  const drained = open(own);
  const ended = drained.drain().then(
    () => consume([]),
    (thrown) => ({ items: [], thrown }),
  );
  expect(await observe(drained, ended), 'drained').toEqual({ ...whole, items: [] });
}

/**
 * Runs each row with and without code generation, whole and in many chunkings, under `onError: 'collect'`.
 *
 * A row has a `call` (a key of `allCalls`) and an `input` (the notation of `chunksOf`, or an array of byte chunks), and may
 * have an item `schema`, `options` and `staysOpen`. It expects its `items`, one entry in `invalid` for each invalid
 * item, and `fails`: the code or the members of a `StreamFailure`. What a row leaves out must not happen.
 */
export function table(rows) {
  inBothModes(() => {
    for (const row of rows) {
      const name = row.name ?? `${JSON.stringify(row.input).slice(0, 80)} ${JSON.stringify(row.options) ?? ''}`;
      test(`${row.call} ${name}`, () => check(row));
    }
  });
}

/** One row for each input, all with the same expectations. */
export const each = (inputs, row) => inputs.map((input) => ({ ...row, input }));
