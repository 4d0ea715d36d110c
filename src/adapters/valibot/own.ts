// Recognises Valibot's own schemas and actions. Anyone can write an object with the same properties, and Valibot leaves no
// mark on its own, so its code is compared with what is known of it. That survives a minifier. What passes is then tried.
import { isPlainPattern, sourceOf } from '../functions.js';
import type { RuleName, Subject } from '../rules.js';
import type { Action, Valibot } from './definition.js';
import { isNamedAfterType, isUnchanged } from './running.js';
import { actionAgrees, pipeAgrees, schemaAgrees } from './specimens.js';

/** Every property that the code which is known reads or calls, with the helpers that a minifier may inline. */
const VOCABULARY = new Set(
  `value typed issue issues kind type entries key item items rest wrapped default fallback options literal getter expects path
  requirement abortEarly abortPipeEarly length test includes startsWith endsWith trim toLowerCase toUpperCase toJSON
  push unshift slice map filter add all isArray prototype hasOwnProperty call canParse hasOwn isNaN join constructor`.split(
    /\s+/,
  ),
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
  // The last two have their comparison inlined.
  literal: ['13', '14', '23', '24'],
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

/** One text from one of Valibot's functions. */
interface Code {
  readonly source: string;
  readonly type: string;
  readonly gist: string | undefined;
  readonly isNamed: boolean;
}

const codes = new WeakMap<object, Code[]>();

function codeOf(item: Action): Code {
  const source = sourceOf(item['~run']);
  const maker = Object(item.reference) as object;
  const known = codes.get(maker) ?? [];
  for (const code of known) if (code.source === source && code.type === item.type) return code;
  const code = { source, type: item.type, gist: gistOf(item['~run']), isNamed: isNamedAfterType(item) };
  codes.set(maker, [...known, code]);
  return code;
}

const ownGist = ({ gist, isNamed }: Code): string => (isNamed && gist) || '';

export function isOwnSchema(schema: Valibot): boolean {
  const code = codeOf(schema);
  const gist = ownGist(code);
  // A container is rebuilt around other parts, so it must read them from itself.
  const isKnown = gist && (GISTS[schema.type]?.includes(gist) ?? /\bthis\.[eikgow]/.test(code.source));
  return isKnown === true && isUnchanged(schema);
}

/** For one of Valibot's own. */
export const behavesAsRead = (schema: Valibot): boolean => schemaAgrees(codeOf(schema), schema);

/** An async pipe gives its answers too late for a trial, so it has only its text to show. */
export function isOwnPipe(schema: Valibot): boolean {
  const code = codeOf(schema);
  return PIPE_GISTS.includes(code.gist as string) && (code.source.startsWith('async') || pipeAgrees(code, schema));
}

const SIZED: Subject[] = ['string', 'array'];

/** The actions that are lowered, apart from those with a pattern. Valibot itself runs the others. */
const RULES: Record<string, [RuleName, subjects: Subject[]] | undefined> = {
  min_length: ['min', SIZED],
  max_length: ['max', SIZED],
  length: ['length', SIZED],
  non_empty: ['nonEmpty', SIZED],
  trim: ['trim', ['string']],
  to_lower_case: ['toLowerCase', ['string']],
  to_upper_case: ['toUpperCase', ['string']],
  min_value: ['gte', ['number']],
  max_value: ['lte', ['number']],
  gt_value: ['gt', ['number']],
  lt_value: ['lt', ['number']],
  integer: ['int', ['number']],
  safe_integer: ['safeint', ['number']],
  finite: ['finite', ['number']],
};
const PATTERN_RULE: (typeof RULES)[string] = ['regex', ['string']];

const ruleFor = ({ type, requirement }: Action): (typeof RULES)[string] =>
  requirement instanceof RegExp ? PATTERN_RULE : RULES[type];

/** The rule that one of Valibot's own actions is lowered to on that kind of value, if any. */
export function ruleOf(action: Action, kind: string): RuleName | undefined {
  const rule = ruleFor(action);
  return rule?.[1].includes(kind as Subject) ? rule[0] : undefined;
}

/** Whether the action's function is not called on a value of the wrong type. A pipe sees to that for all but validations. */
export const waitsForType = (action: Action): boolean =>
  action.kind !== 'validation' ||
  isOwnAction(action) ||
  (action.type === 'check' && ownGist(codeOf(action)) === CHECK_GIST);

function looksOwn({ type, requirement }: Action, gist: string): boolean {
  // Valibot does not reset a pattern that remembers where it stopped, so even a trial would count.
  if (isPlainPattern(requirement) && gist === PATTERN_GIST) return !requirement.global && !requirement.sticky;
  if (!GISTS[type]?.includes(gist)) return false;
  if (type === 'url') return URL_TEST_GISTS.includes(gistOf(requirement) as string);
  const own = { integer: Number.isInteger, safe_integer: Number.isSafeInteger, finite: Number.isFinite }[type];
  return own ? requirement === own : Object(requirement) !== requirement || requirement instanceof Date;
}

/** Whether it is an action that is known, and calls no function of the user. One that fails its trial may be the user's. */
export function isOwnAction(action: Action): boolean {
  const code = codeOf(action);
  if (!looksOwn(action, ownGist(code))) return false;
  const rule = ruleFor(action);
  return !rule || rule[1].every((subject) => actionAgrees(code, action, rule[0], subject));
}
