// Valibot gives the issues of all options in one list, in order. They are told apart by which option could have raised
// them, since running the options again would call the user's functions twice.
import { takesNoInput } from '../../adapters/functions.js';
import type { Valibot } from '../../adapters/valibot/definition.js';
import type { PathKey } from '../../schema/issues.js';
import { memo } from '../../schema/memo.js';
import { childAt } from '../../schema/values.js';
import type { Lead } from './leads.js';

export interface ValibotIssue {
  readonly kind: string;
  readonly type: string;
  readonly message: string;
  readonly expected: string | null;
  readonly requirement?: unknown;
  readonly path?: readonly { key: PathKey; origin?: string }[];
  readonly issues?: readonly ValibotIssue[];
}

// A `lazy` can make new schemas without end.
const MOST_LAYERS = 5000;
const MAY_BE_ABSENT = /optional|nullish/;

/** The schema, and all schemas and actions in it that see the same value. */
const layersOf = memo((schema: Valibot): Valibot[] => {
  const layers = new Set([schema]);
  for (const { type, wrapped, pipe = [], options, getter } of layers) {
    if (layers.size > MOST_LAYERS) break;
    const made = type === 'lazy' && takesNoInput(getter) && getter();
    for (const inner of [wrapped, made, ...pipe, ...(/^(union|variant|intersect)$/.test(type) ? options : [])])
      if (inner) layers.add(inner as Valibot);
  }
  return [...layers];
});

const partOf = ({ entries, items, item, rest, value }: Valibot, key: PathKey): Valibot | undefined =>
  (childAt(entries ?? items, key) as Valibot | undefined) ?? item ?? rest ?? value;

function layersAt(schemas: readonly Valibot[], keys: readonly PathKey[]): Valibot[] {
  const layers = [...new Set(schemas.flatMap((schema) => layersOf(schema)))];
  if (keys.length === 0) return layers;
  return layersAt(
    layers.flatMap((layer) => partOf(layer, keys[0]) ?? []),
    keys.slice(1),
  );
}

const keysOf = ({ path = [] }: ValibotIssue): PathKey[] => path.map(({ key }) => key);
const isAboutKey = ({ type, path }: ValibotIssue): boolean => path?.at(-1)?.origin === 'key' && /object/.test(type);

function couldRaise(option: Valibot, issue: ValibotIssue): boolean {
  const keys = keysOf(issue);
  if (!isAboutKey(issue))
    return layersAt([option], keys).some(
      (layer) =>
        layer.type === issue.type &&
        layer.requirement === issue.requirement &&
        (childAt(layer, 'expects') ?? null) === issue.expected,
    );
  return layersAt([option], keys.slice(0, -1)).some(({ type, entries }) => {
    const entry = type === issue.type && (childAt(entries, keys[keys.length - 1]) as Valibot | undefined);
    return issue.expected === 'never' ? entry === undefined : entry && !MAY_BE_ABSENT.test(entry.type);
  });
}

function byOption(
  issues: readonly ValibotIssue[],
  options: readonly Valibot[],
): [Valibot, ValibotIssue[]][] | undefined {
  const groups: ValibotIssue[][] = options.map(() => []);
  let current = 0;
  let said = new Set<string>();
  for (const issue of issues) {
    const saying = JSON.stringify([keysOf(issue), issue.type, issue.expected]);
    // No option says one thing twice.
    let owner = current + Number(said.has(saying));
    while (owner < options.length && !couldRaise(options[owner], issue)) owner++;
    if (owner === options.length) return undefined;
    if (owner > current) said = new Set();
    current = owner;
    said.add(saying);
    groups[owner].push(issue);
  }
  return options.map((option, index) => [option, groups[index]]);
}

/** `schema` raised the issue, and stands at `root`. */
export function valibotLead(issue: ValibotIssue, schema: Valibot, root: readonly PathKey[]): Lead {
  const { kind, type, message, expected, issues } = issue;
  const path = [...root, ...keysOf(issue)];
  const options = (): Lead[][] => {
    for (const union of layersAt([schema], keysOf(issue))) {
      const groups = union.type === 'union' && byOption(issues ?? [], union.options);
      if (groups) return groups.map(([option, own]) => own.map((each) => valibotLead(each, option, path)));
    }
    return [];
  };
  const isMismatch = kind === 'schema' && type !== 'union' && expected && !isAboutKey(issue);
  const wants = /^(literal|variant)$/.test(type) ? 'literal' : /^(picklist|enum)$/.test(type) ? 'enum' : 'type';
  return {
    issue: { code: 'custom', message },
    path,
    wanted: isMismatch ? { kind: wants, texts: expected.replace(/^\((.*)\)$/s, '$1').split(' | ') } : undefined,
    strayKeys: Number(isAboutKey(issue) && expected === 'never'),
    options: type === 'union' ? options : undefined,
  };
}
