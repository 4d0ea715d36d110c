// Recognises Valibot's own schemas and actions. Anyone can write an object with the same properties, and Valibot leaves no
// mark on its own, so its code is compared with what is known of it. That survives a minifier.
import { isAsMade, isPlainPattern, sourceOf } from '../functions.js';
import { type Action, freshLike, type Valibot } from './definition.js';

/** Every property that the code which is known reads or calls. */
const VOCABULARY = new Set(
  `value typed issue issues kind type entries key item items rest wrapped default fallback options literal getter expects path
  requirement abortEarly abortPipeEarly length test includes startsWith endsWith trim toLowerCase toUpperCase toJSON
  push unshift slice map filter add all isArray prototype hasOwnProperty call canParse`.split(/\s+/),
);

const NOT_CODE =
  /\/\*.*?\*\/|\.\.\.|\$\{|"(\\.|[^"\\])*"|'[^']*'|`[^`$]*`|\b(if|else|return|function|true|false|void|\d+)\b/g;

/** Its comparisons and how many names it has, which any further condition would change. Nothing if a word is strange. */
function gistOf(code: unknown): string | undefined {
  const text = sourceOf(code).replace(NOT_CODE, ' ');
  const names = text.match(/\.?[\w$]+/g) ?? [];
  if (names.some((name) => name[0] === '.' && !VOCABULARY.has(name.slice(1)))) return undefined;
  return `${text.match(/!(?=this|\(|[\w$]+\.value)|(?<!=)[<>]=?/g)?.join('') ?? ''}${names.length}`;
}

/** The gists of the code of each type, in the versions that are known. Those of containers differ too much to be listed. */
const GISTS: Record<string, readonly string[] | undefined> = {
  string: ['12'],
  number: ['15'],
  boolean: ['12'],
  null: ['12'],
  any: ['4'],
  unknown: ['4'],
  never: ['7'],
  undefined: ['11'],
  literal: ['13', '14'],
  picklist: ['14'],
  enum: ['14'],
  min_length: ['<18'],
  max_length: ['>18'],
  length: ['18'],
  non_empty: ['13'],
  min_value: ['!>=24', '>=24'],
  max_value: ['!<=24', '<=24'],
  gt_value: ['!>24', '>24'],
  lt_value: ['!<24', '<24'],
  integer: ['!13'],
  safe_integer: ['!13'],
  finite: ['!13'],
  url: ['!13'],
  multiple_of: ['13'],
  starts_with: ['!15'],
  ends_with: ['!15'],
  includes: ['!16'],
  excludes: ['15', '16'],
  trim: ['7'],
  to_lower_case: ['7'],
  to_upper_case: ['7'],
  brand: ['2'],
  flavor: ['2'],
  readonly: ['2'],
  to_number: ['25'],
  to_string: ['16'],
  to_boolean: ['7', '!6'],
  to_bigint: ['16'],
  to_date: ['27'],
};
const PATTERN_GIST = '!14';
const CHECK_GIST = '!13';
const PIPE_GISTS = ['29', '31'];
const URL_TEST_GISTS = ['7', '12'];

/** A bundler may number a name, and a minifier leaves a few letters of it. */
function isNamedAfterType({ reference, type }: Action): boolean {
  const letters = (name: string): string => name.replace(/[^a-z]|Async/gi, '').toLowerCase();
  return typeof reference === 'function' && (reference.name.length < 4 || letters(reference.name) === letters(type));
}

const gists = new WeakMap<object, [source: string, gist: string | undefined]>();

function ownGist(item: Action): string | undefined {
  if (!isNamedAfterType(item)) return undefined;
  const source = sourceOf(item['~run']);
  if (gists.get(item.reference)?.[0] !== source) gists.set(item.reference, [source, gistOf(item['~run'])]);
  return gists.get(item.reference)?.[1];
}

/** Whether nothing has been wrapped around the schema, as `config` and `message` do without leaving a property. */
export function isUnchanged(schema: Valibot): boolean {
  return isNamedAfterType(schema) && isAsMade(schema.reference, [schema['~run']], () => [freshLike(schema)['~run']]);
}

/** What `config` and `message` wrap around a schema, which changes no verdict. */
export function onlyRewords(schema: Valibot): boolean {
  return /^[^{]*\{\s*return\s*[\w$]+\[.~run.\]\([\w$]+,\s*\{[^()]*\}\);?\s*\}$/.test(sourceOf(schema['~run']));
}

export function isOwnSchema(schema: Valibot): boolean {
  const gist = ownGist(schema);
  // A container is rebuilt around other parts, so it must read them from itself.
  const isKnown = gist && (GISTS[schema.type]?.includes(gist) ?? /\bthis\.[eikgow]/.test(sourceOf(schema['~run'])));
  return isKnown === true && isUnchanged(schema);
}

export function isOwnPipe(schema: Valibot): boolean {
  return PIPE_GISTS.includes(gistOf(schema['~run']) as string);
}

export const testsPattern = (action: Action): boolean =>
  isPlainPattern(action.requirement) && ownGist(action) === PATTERN_GIST;

/** Whether the action's function is not called on a value of the wrong type. A pipe sees to that for all but validations. */
export const waitsForType = (action: Action): boolean =>
  action.kind !== 'validation' || isOwnAction(action) || (action.type === 'check' && ownGist(action) === CHECK_GIST);

/** Whether it is an action that is known, and calls no function of the user. */
export function isOwnAction(action: Action): boolean {
  const { type, requirement } = action;
  // Valibot does not reset a pattern that remembers where it stopped, so even a trial would count.
  if (testsPattern(action)) return !/[gy]/.test((requirement as RegExp).flags);
  if (!GISTS[type]?.includes(ownGist(action) as string)) return false;
  if (type === 'url') return URL_TEST_GISTS.includes(gistOf(requirement) as string);
  const own = { integer: Number.isInteger, safe_integer: Number.isSafeInteger, finite: Number.isFinite }[type];
  return own ? requirement === own : Object(requirement) !== requirement || requirement instanceof Date;
}
