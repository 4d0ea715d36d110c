import { GIVE_BACK } from '../../schema/acceleration.js';
import type { Check, Sized, Step } from '../../schema/checks/check.js';
import { boundCheck, type Comparison } from '../../schema/checks/number.js';
import { LOWER_CASE, TRIM, UPPER_CASE } from '../../schema/checks/string.js';
import type { Node } from '../../schema/node.js';
import { calling } from '../../schema/plain.js';
import { isThenable } from '../../schema/values.js';
import { type Reading, type Sequel, worded } from '../library.js';
import { byLibrary, lengthRule, matching, rule, type ScalarStep, wholeRule } from '../nodes.js';
import { type Action, type Config, type Dataset, type Run, tryOn, type Valibot } from './definition.js';
import { isOwnAction, isOwnPipe, testsPattern, waitsForType } from './own.js';

const COMPARISONS: Record<string, Comparison | undefined> = {
  min_value: 'gte',
  max_value: 'lte',
  gt_value: 'gt',
  lt_value: 'lt',
};
const REWRITES: Record<string, Step<string> | undefined> = {
  trim: TRIM,
  to_lower_case: LOWER_CASE,
  to_upper_case: UPPER_CASE,
};

/** Those that do nothing at run time are left out. */
export function actionsOf({ pipe }: Valibot): Action[] {
  const isIdle = (action: Action): boolean => /^(brand|flavor|readonly)$/.test(action.type) && isOwnAction(action);
  return (pipe?.slice(1) ?? []).filter((action) => action.kind !== 'metadata' && !isIdle(action));
}

/** Whether an action that may be lowered changes the value. */
export function converts(schema: Valibot): boolean {
  const changes = (action: Action): boolean => action.kind === 'transformation' && isOwnAction(action);
  return schema.pipe !== undefined && (actionsOf(schema).some(changes) || converts(schema.pipe[0]));
}

/** Gives nothing for any other action. */
export function lengthsOf(action: Action): Check<Sized> | undefined {
  const { type, message } = action;
  const limit = action.requirement as number;
  const bounds = { min_length: [limit], max_length: [0, limit], length: [limit, limit], non_empty: [1] }[type];
  return bounds && isOwnAction(action) ? worded(lengthRule(bounds[0], bounds[1]), message) : undefined;
}

/** Gives nothing for an action that changes the value in a way of its own. */
function stepOf(action: Action, kind: string): ScalarStep | undefined {
  const { type, requirement } = action;
  if (action.kind !== 'validation') return kind === 'string' ? REWRITES[type] : undefined;
  const comparison = COMPARISONS[type];
  if (kind === 'number') {
    if (comparison && typeof requirement === 'number' && !Number.isNaN(requirement))
      return boundCheck(kind, comparison, requirement);
    if (/^((safe_)?integer|finite)$/.test(type)) return wholeRule(requirement as (value: number) => boolean);
  }
  if (kind === 'string' && testsPattern(action)) return matching(requirement as RegExp);
  return (kind === 'string' ? lengthsOf(action) : undefined) ?? rule((value) => tryOn(action, value) !== undefined);
}

function withActions(node: Node, actions: readonly Action[]): Node {
  if (actions.length === 0) return node;
  if (node.kind === 'array' || node.kind === 'string' || node.kind === 'number') {
    const steps = actions.map((action) => (node.kind === 'array' ? lengthsOf(action) : stepOf(action, node.kind)));
    if (!steps.includes(undefined)) return { ...node, checks: [...node.checks, ...steps] } as Node;
  }
  return actions.reduce((before, action) => byLibrary(before, (value) => tryOn(action, value)), node);
}

/** Valibot's own pipe cannot be given another first schema. */
function runPipe(items: readonly Action[], start: Dataset, config: Config): Dataset | Promise<Dataset> {
  let dataset = start;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (dataset.issues && item.kind !== 'validation') return { ...dataset, typed: false };
    if (dataset.issues && (config.abortEarly || config.abortPipeEarly)) continue;
    const result = item['~run'](dataset, config);
    if (isThenable(result))
      return Promise.resolve(result).then((late) => runPipe(items.slice(index + 1), late as Dataset, config));
    dataset = result;
  }
  return dataset;
}

function hurried(schema: Action, { shortcut }: Sequel): Action {
  if (!shortcut) return schema;
  const run: Run = (dataset, config) => {
    const value = shortcut(dataset.value);
    return value === GIVE_BACK ? schema['~run'](dataset, config) : { value, typed: true };
  };
  return { ...schema, '~run': run };
}

export function readPipe(schema: Valibot, [first, ...all]: NonNullable<Valibot['pipe']>): Reading<Valibot> | undefined {
  if (!isOwnPipe(schema)) return undefined;
  const actions = actionsOf(schema);
  const callsUser = !actions.every(isOwnAction);
  const rebuild: Reading<Valibot>['rebuild'] = ([rest], _, sequelOf) => {
    const later = all.filter(({ kind }) => kind !== 'metadata');
    const items = [
      rest,
      ...later.map((item) => (item.kind === 'schema' ? hurried(item, sequelOf(item as Valibot)) : item)),
    ];
    return { ...schema, '~run': (dataset, config) => runPipe(items, dataset, config) };
  };
  return {
    parts: [first],
    calls: callsUser ? (actions.every(waitsForType) ? 'typed' : 'always') : undefined,
    node: ([{ node, isPure }]) =>
      callsUser || actions.length === 0 ? node : isPure ? withActions(node, actions) : calling(node),
    rebuild,
  };
}
