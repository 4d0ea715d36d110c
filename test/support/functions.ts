// Cases, as in ./cases.ts, whose functions do what users' functions can: change their argument, return `undefined` or a
// thenable, wait, throw and reject. What one does depends on its argument alone, so that every run can be compared.
import fc from 'fast-check';
import { anyJson, anyLeaf, COMPOSITES, LEAVES, wrap } from './cases.js';
import { exactly } from './outcomes.js';

export const FAULT = 'The function has failed';

/** No promise, as the query builders of database clients are none. */
class Thenable {
  #settle;

  constructor(settle) {
    this.#settle = settle;
  }

  // biome-ignore lint/suspicious/noThenProperty: that is its purpose.
  then(resolve, reject) {
    return Promise.resolve().then(this.#settle).then(resolve, reject);
  }
}

const oneOf = (...values) => fc.constantFrom(...values);
const isObject = (value) => typeof value === 'object' && value !== null;
const sizeOf = (value) => fc.stringify(exactly(value)).length;

// By `Reflect`, which does not throw for what `readonly` has frozen.
const CHANGES = {
  reads: () => {},
  grows: (it) => Reflect.set(it, Array.isArray(it) ? it.length : `more${Object.keys(it).length}`, 1),
  shrinks: (it) => (Array.isArray(it) ? Reflect.set(it, 'length', 0) : Reflect.deleteProperty(it, Object.keys(it)[0])),
  overwrites: (it) => Object.keys(it).map((key) => key !== 'tag' && Reflect.set(it, key, null)),
  retags: (it) => !Array.isArray(it) && Reflect.set(it, 'tag', it.tag === 'red' ? 'green' : 'red'),
  'changes within': (it) => Object.values(it).filter(isObject).map(CHANGES.grows),
};

const TIMINGS = {
  'at once': (answer) => answer(),
  async: async (answer) => answer(),
  later: (answer) => Promise.resolve().then().then().then(answer),
  'as a thenable': (answer) => new Thenable(answer),
  'at times later': (answer, size) => (size % 2 === 0 ? answer() : TIMINGS.later(answer)),
};

const ANSWERS = {
  'its argument': (value) => value,
  undefined: () => undefined,
  'at times undefined': (value, size) => (size % 3 === 0 ? undefined : value),
  'a list': (value) => [value],
};

const keysOf = (table) => oneOf(...Object.keys(table));

/** `calls` gets `{ label, argument, gives }` for each call. */
function functionOf({ change, timing, fault }, label, calls, answerTo) {
  const run = (value, context) => {
    const size = sizeOf(value);
    const call = { label, argument: exactly(value), gives: 'nothing' };
    calls.push(call);
    if (isObject(value)) CHANGES[change](value);
    const fails = size % 4 === 1;
    if (fault === 'throws' && fails) throw new Error(FAULT);
    const result = TIMINGS[timing](() => {
      if (fault === 'rejects' && fails) throw new Error(FAULT);
      return answerTo(value, size, context);
    }, size);
    call.gives = result instanceof Promise ? 'promise' : result instanceof Thenable ? 'thenable' : 'value';
    return result;
  };
  // Valibot has to be told.
  return Object.assign(run, { isAsync: timing !== 'at once' });
}

const passes = (_, size) => size % 5 !== 0;
const reports = (_, size, context) => {
  if (size % 5 === 0) context.addIssue({ code: 'custom', message: 'no', fatal: size % 2 === 0 });
};

/** Each gets a schema, and a maker of the function from what that is to answer. */
const USES = {
  refine: (schema, make) => schema.refine(make(passes), 'no'),
  superRefine: (schema, make) => schema.superRefine(make(reports)),
  transform: (schema, make, answer) => schema.transform(make(answer)),
  preprocess: (schema, make, answer, s) => s.preprocess(make(answer), schema),
};

function calling(part, habits) {
  const used = fc
    .tuple(part, keysOf(USES), habits, keysOf(ANSWERS))
    .map(([inner, use, habit, answer]) =>
      wrap(inner, `.${use}(${Object.values(habit)}; ${answer})`, (made, calls, s) =>
        USES[use](made, (answerTo) => functionOf(habit, use, calls, answerTo), ANSWERS[answer], s),
      ),
    );
  // No library waits for these in a schema that is otherwise sync.
  const standingIn = fc
    .tuple(part, oneOf('default', 'catch'), habits, oneOf(undefined, null, 'a', '', 1))
    .map(([inner, use, { fault }, value]) =>
      wrap(
        inner,
        `.${use}(${fault}; ${JSON.stringify(value)})`,
        (made, calls) => {
          const run = functionOf({ change: 'reads', timing: 'at once', fault }, use, calls, () => value);
          return made[use](() => run(value));
        },
        fc.oneof(inner.values, use === 'catch' ? anyJson : oneOf(undefined)),
      ),
    );
  return fc.oneof({ weight: 5, arbitrary: used }, standingIn);
}

/** Options that a function can turn into one another, and that differ in what they take under the same key. */
function versions(part, habits) {
  const option = (tag) =>
    part.map((inner) =>
      wrap(
        inner,
        `.under(${tag})`,
        (made, _, s) => s.object({ tag: s.literal(tag), it: made }),
        inner.values.map((it) => ({ tag, it })),
      ),
    );
  return fc.tuple(option('red'), option('green'), habits, fc.boolean()).map(([red, green, habit, isTagged]) => ({
    name: `${isTagged ? 'tagged' : 'union'}([${red.name}.transform(${Object.values(habit)}).pipe(green), ${green.name}])`,
    make: (s, calls) => {
      const [old, current] = [red.make(s, calls), green.make(s, calls)];
      const migrate = functionOf({ ...habit, change: 'retags' }, 'transform', calls, (value) => value);
      const options = [old.transform(migrate).pipe(current), current];
      return isTagged && s.takesPipesAsOptions ? s.discriminatedUnion('tag', options) : s.union(options);
    },
    values: fc.oneof(red.values, green.values),
  }));
}

// A failed option's `readonly` is known to leave no trace. And all items share a default, so one that a function could
// change would make each depend on those before.
const { readonly: _, ...PARTS } = {
  ...COMPOSITES,
  default: (part) => COMPOSITES.default(part).filter(({ name }) => !/\.default\([[{]/.test(name)),
};

/** What a function is handed as it came, and what fills in for a value. */
const leaves = fc.oneof(anyLeaf, LEAVES.unknown, LEAVES.string, LEAVES.number, LEAVES.coerce);

function nested(depth, habits) {
  if (depth === 0) return fc.oneof(leaves, calling(leaves, habits));
  const part = nested(depth - 1, habits);
  const composite = fc.oneof(
    ...Object.values(PARTS).map((family) => family(part)),
    { weight: 3, arbitrary: COMPOSITES.object(part) },
    versions(part, habits),
  );
  return fc.oneof(part, composite, calling(composite, habits), calling(part, habits));
}

function casesWith(timings, faults) {
  const habits = fc.record({ change: keysOf(CHANGES), timing: timings, fault: faults }, { noNullPrototype: true });
  const fillers = fc.oneof(PARTS.default(leaves), COMPOSITES.catch(leaves), LEAVES.coerce);
  const fields = fc.oneof(calling(fillers, habits), nested(1, habits));
  return fc.oneof(
    nested(2, habits),
    calling(nested(2, habits), habits),
    COMPOSITES.object(fields),
    COMPOSITES.catchall(fields),
    COMPOSITES.union(calling(nested(1, habits), habits)),
    versions(nested(0, habits), habits),
  );
}

const anyTiming = fc.oneof(oneOf('at once'), keysOf(TIMINGS));

export const UNRULY = {
  'change their argument or return undefined': casesWith(oneOf('at once'), oneOf('', '', '', '', 'throws')),
  wait: casesWith(anyTiming, oneOf('')),
  'throw and reject': casesWith(anyTiming, oneOf('', 'throws', 'rejects', 'rejects')),
};
