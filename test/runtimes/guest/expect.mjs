// Assertions for runtimes that have no `node:assert`.

function show(value) {
  return JSON.stringify(value, (_key, part) => {
    if (typeof part === 'bigint') return { bigint: String(part) };
    if (Object.is(part, -0)) return { number: '-0' };
    return part === undefined ? { undefined: true } : part;
  });
}

/** Deep equality, key order included. */
export function same(actual, expected) {
  const [got, wanted] = [show(actual), show(expected)];
  if (got === wanted) return;
  let at = 0;
  while (got[at] === wanted[at]) at++;
  const near = (text) => text.slice(Math.max(0, at - 100), at + 200);
  throw new Error(`Expected ${near(wanted)}\n but got ${near(got)}`);
}

/** The items of a stream that must fail, and its error. */
export async function untilFailure(stream) {
  const items = [];
  try {
    for await (const item of stream) items.push(item);
  } catch (error) {
    return { items, error };
  }
  throw new Error(`The stream ended without an error, after ${items.length} items`);
}

/** Runs each scenario, and gives `{ name, failure }` for it in a form that can leave the runtime. */
export async function outcomesOf(scenarios, context) {
  const outcomes = [];
  for (const [name, scenario] of Object.entries(scenarios)) {
    try {
      await scenario(context);
      outcomes.push({ name });
    } catch (error) {
      outcomes.push({ name, failure: `${error}\n${error?.stack}` });
    }
  }
  return outcomes;
}
