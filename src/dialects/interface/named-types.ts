import { FORMATS, type FormatName } from '../../schema/checks/formats.js';
import { boundCheck, integerCheck } from '../../schema/checks/number.js';
import { patternRule, type StringRule, stringCheck } from '../../schema/checks/string.js';
import { type Node, UNKNOWN } from '../../schema/node.js';
import { castToBoolean, castToNumber } from '../shared.js';

const castToString = (input: unknown): unknown =>
  Number.isFinite(input) || typeof input === 'boolean' ? String(input) : input;

const isRealDay = FORMATS.date().passes;
const SPELLS_DATE =
  /^[+-]?\d{4,6}(-\d\d|$)|^\d{1,4}\/\d\d?\/\d{1,4}|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\b.{0,8}\d/i;

/** Left to itself, `new Date` takes "room 1" for a date, and February 30 for a day in March. */
function castToDate(input: unknown): unknown {
  if (typeof input !== 'string') return typeof input === 'number' ? new Date(input) : input;
  const day = /^\d{4}-\d\d-\d\d/.exec(input)?.[0];
  return new Date((day ? isRealDay(day) : SPELLS_DATE.test(input)) ? input : Number.NaN);
}

type Make = (loose: boolean) => Node;

function text(name?: string, rule?: () => StringRule): Make {
  return (loose) => ({
    kind: 'string',
    coerce: loose,
    cast: castToString,
    checks: name && rule ? [stringCheck(name, rule())] : [],
  });
}

const format = (name: FormatName): Make => text(name, () => FORMATS[name]({}));
const matching = (name: string, pattern: RegExp): Make => text(name, () => patternRule(pattern));
const number =
  (...checks: Node<'number'>['checks']): Make =>
  (loose) => ({ kind: 'number', coerce: loose, cast: castToNumber, checks });
const anything: Make = () => ({ kind: 'unknown', defined: true });

const WHOLE = '(?:0|[1-9]\\d*)';
const PRERELEASE = `(?:${WHOLE}|\\d*[a-zA-Z-][\\da-zA-Z-]*)`;
const SEMVER = `^${WHOLE}\\.${WHOLE}\\.${WHOLE}(?:-${PRERELEASE}(?:\\.${PRERELEASE})*)?(?:\\+[\\da-zA-Z-]+(?:\\.[\\da-zA-Z-]+)*)?$`;

const NAMED: Record<string, Make> = {
  string: text(),
  email: format('email'),
  url: format('url'),
  uuid: format('uuid'),
  ip: format('ip'),
  base64: format('base64'),
  jwt: format('jwt'),
  // Seven to fifteen digits, as in E.164, with the usual marks between them.
  phone: matching('phone', /^\+?\(?\d(?:[ .()-]{0,2}\d){6,14}$/),
  slug: matching('slug', /^[a-z\d]+(?:-[a-z\d]+)*$/),
  semver: matching('semver', new RegExp(SEMVER)),
  hexcolor: matching('hexcolor', /^#(?:[\da-fA-F]{3,4}|[\da-fA-F]{6}|[\da-fA-F]{8})$/),
  number: number(),
  int: number(integerCheck()),
  positive: number(boundCheck('number', 'gt', 0)),
  negative: number(boundCheck('number', 'lt', 0)),
  boolean: (loose) => ({ kind: 'boolean', coerce: loose, cast: castToBoolean, checks: [] }),
  date: () => ({ kind: 'date', coerce: true, cast: castToDate, checks: [] }),
  null: () => ({ kind: 'type', name: 'null' }),
  object: () => ({ kind: 'object', fields: [], extras: UNKNOWN }),
  any: anything,
  unknown: anything,
};

/** With `loose`, strings, numbers and booleans are converted into one another where nothing is lost. */
export function namedType(name: string, loose: boolean): Node | undefined {
  return Object.hasOwn(NAMED, name) ? NAMED[name](loose) : undefined;
}
