// What the readings take each kind of schema to mean. A kind is tried on a specimen, which has the library's code and
// parts of ours, so that no function of the user is called.
import { CONVERSIONS } from '../schema/interpret/scalars.js';
import { REFUSED } from '../schema/node.js';
import { isMembers, type Members, typeName } from '../schema/values.js';
import { LONG_TEXT } from './rules.js';
import { type Attempt, agrees, type Meaning, UNCLAIMED } from './trials.js';

/** A part wraps what it takes, which shows what it was given and that its output is used. -1 only breaks a rule of it. */
const next = (value: unknown): unknown => (value === undefined || value === true || value === -1 ? REFUSED : [value]);
const other = (value: unknown): unknown => (value === undefined ? REFUSED : { value });

const whole = (output: object): unknown => (Object.values(output).includes(REFUSED) ? REFUSED : output);
const same = (value: unknown): unknown => value;

const PARTS = {
  next,
  optional: (value: unknown) => (value === undefined ? value : next(value)),
  defaulted: (value: unknown = 1) => next(value),
  other,
  key: (key: string) => (key === 'c' ? REFUSED : `${key}!`),
  left: (value: unknown) => whole({ b: next(value), shared: { b: 0 } }),
  right: (value: unknown) => (value === 'a' ? REFUSED : { a: 0, shared: { a: 0 } }),
  /** The options of a choice, with the tags `'a'` and `0` under `t`. */
  first: ({ b }: Members) => next(b),
  second: ({ b }: Members) => other(b),
};

export type Parts<S> = Record<keyof typeof PARTS, S>;

/**
 * How a specimen differs from the plainest of its kind. A container may refuse what it does not name (`strict`), keep it
 * (`loose`), or hand it to `next` (`rest`). A `closed` record needs the keys `a` and `b`.
 */
export type Variety = '' | 'coerce' | 'strict' | 'loose' | 'rest' | 'closed' | 'partial';

const TYPES = () => [undefined, null, true, 0, 1, '', 'a', [], {}];
const TEXT = ' E\u0301😀\ud83d ';
const SCALARS = () => [
  ...[false, -0, -1, 0.25, 0.75, 2 ** 53, 1 / 0, '0', 'A', ' a', 'true', '2020-02-30'],
  ...[TEXT, LONG_TEXT, [3, 1, 2], [1, null, 1], { B: null }],
];
const ARRAYS = () => [[1], [TEXT, -0], [2, 1], [2, 2, 1], ['', null], [-1, 1], [1, 1, true]];
const OBJECTS = () => [
  ...[{ a: TEXT, b: -0 }, { b: 2, a: 1, c: 3 }, { Z: 0, b: 1, z: null }, { b: 1, z: true }, { a: 1, B: 1 }, { b: -1 }],
  ...[{ b: null, a: null }, { b: '', a: '', c: null }, { b: 1, a: true }, { a: 1, b: 1, z: 1 }, [1]],
];
const TAGGED = () => [
  ...['a', 0, 'A', '0', null, undefined].map((t) => ({ t, b: TEXT })),
  { t: 'a' },
  { T: 'a', b: 1 },
];

type Row = [meaning: (value: never, variety: Variety) => unknown, values?: () => unknown[]];

function scalarRow(kind: keyof typeof CONVERSIONS): Row {
  const meaning: Row[0] = (input, variety) => {
    if (variety && input === undefined) return UNCLAIMED;
    try {
      const value = variety ? CONVERSIONS[kind](input) : input;
      return typeName(value) === kind && (kind !== 'date' || typeName(Number(value)) !== 'nan') ? value : REFUSED;
    } catch {
      return REFUSED;
    }
  };
  return [meaning];
}

export const among = (...members: unknown[]): Row => [(value) => (members.includes(value) ? value : REFUSED)];

/** The fields are `b: next`, `a: optional` and `c: defaulted`. */
function object(value: Members, variety: Variety): unknown {
  if (!isMembers(value)) return REFUSED;
  const { a, b, c, ...others } = value;
  const output: Members = { b: next(b), ...(a !== undefined && { a: next(a) }), c: PARTS.defaulted(c) };
  for (const key in variety ? others : {})
    output[key] = variety === 'strict' ? REFUSED : variety === 'rest' ? next(others[key]) : others[key];
  return whole(output);
}

function record(value: Members, variety: Variety): unknown {
  if (!isMembers(value)) return REFUSED;
  const keys = Object.keys(value);
  if (keys.some((key) => (variety ? key !== 'a' && key !== 'b' : key === 'c'))) return REFUSED;
  if (variety === 'closed') return keys.length < 2 ? UNCLAIMED : whole({ b: next(value.b), a: next(value.a) });
  return whole(Object.fromEntries(keys.map((key) => [variety ? key : PARTS.key(key), next(value[key])])));
}

/** Its items are `next`: one before a rest, and otherwise two. */
function tuple(value: unknown, variety: Variety): unknown {
  if (!Array.isArray(value) || value.length < (variety === 'rest' ? 1 : 2)) return REFUSED;
  const further = variety === 'rest' ? next : variety === 'loose' ? same : () => REFUSED;
  return whole(value.map((each, index) => (index < 2 ? next : further)(each)));
}

const KINDS: Record<string, Row | undefined> = {
  string: scalarRow('string'),
  number: scalarRow('number'),
  boolean: scalarRow('boolean'),
  bigint: scalarRow('bigint'),
  date: scalarRow('date'),
  any: [same],
  unknown: [same],
  never: among(),
  null: among(null),
  undefined: among(undefined),
  object: [object, OBJECTS],
  record: [record, OBJECTS],
  tuple: [tuple, ARRAYS],
  array: [(value: unknown) => (Array.isArray(value) ? whole(value.map(next)) : REFUSED), ARRAYS],
  union: [(value) => (next(value) === REFUSED ? other(value) : next(value))],
  tagged: [
    (value: Members | undefined) => (value?.t === 'a' ? next(value.b) : value?.t === 0 ? other(value.b) : REFUSED),
    TAGGED,
  ],
  intersection: [
    (value) =>
      value === -1 ? UNCLAIMED : value === 'a' ? REFUSED : whole({ b: next(value), shared: { b: 0, a: 0 }, a: 0 }),
  ],
  optional: [PARTS.optional],
  nullable: [(value) => (value === null ? value : next(value))],
  default: [(value) => (value === undefined ? UNCLAIMED : next(value))],
  catch: [(value) => (next(value) === REFUSED ? 'caught' : next(value))],
  readonly: [(value) => Object.freeze(next(value))],
  pipe: [(value) => (next(value) === REFUSED ? REFUSED : other(next(value)))],
};

/** Rules in a row, of which each changes the value, and the values on which their order shows. */
export const IN_TURN = {
  steps: [next, other],
  agrees: (attempt: Attempt): boolean => agrees(TYPES, (KINDS.pipe as Row)[0] as Meaning, attempt),
};

export interface Specimen<S> {
  /** One that is not listed does nothing but run `next`. */
  readonly kind: string | Row;
  readonly variety: Variety;
  /** Makes a schema of the library that has this meaning. */
  adopt(meaning: (value: unknown) => unknown): S;
  make(parts: Parts<S>): Attempt;
  /** Where the library's reading departs from what the others have in common. */
  amend?: ((expected: unknown, value: unknown) => unknown) | undefined;
}

export function kindAgrees<S>({ kind, variety, adopt, make, amend = same }: Specimen<S>): boolean {
  const [meaning, values = SCALARS] = typeof kind === 'string' ? (KINDS[kind] ?? [next]) : kind;
  let hasRunPart = false;
  const parts = {} as Parts<S>;
  for (const [name, part] of Object.entries<Meaning>(PARTS)) {
    parts[name as keyof typeof PARTS] = adopt((value) => {
      hasRunPart = true;
      return part(value as never);
    });
  }
  const attempt = make(parts);
  return agrees(
    () => [...TYPES(), ...values()],
    (value) => amend(meaning(value, variety), value),
    (value) => {
      hasRunPart = false;
      const result = attempt(value);
      // What looks for its keys in another type would take that, if they could all be missing.
      return (kind === 'object' || kind === 'record') && hasRunPart && !isMembers(value) ? { value } : result;
    },
  );
}
