import type { Check, Sized } from '../../schema/checks/check.js';
import type { Node } from '../../schema/node.js';
import { calling } from '../../schema/plain.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { isThenable } from '../../schema/values.js';
import type { SchemaReading, Sequel } from '../library.js';
import { byLibrary, type ScalarStep } from '../nodes.js';
import { arrayRuleFor, asking, stepFor } from '../rules.js';
import { worded } from '../runnable.js';
import { type Action, type Config, type Dataset, type Run, tryOn, type Valibot } from './definition.js';
import { isOwnAction, isOwnPipe, ruleOf, waitsForType } from './own.js';
import { attemptOfAction } from './specimens.js';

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
  const name = ruleOf(action, 'array');
  const check = name && isOwnAction(action) && arrayRuleFor(name, action.requirement, () => attemptOfAction(action));
  return check ? worded(check, action.message) : undefined;
}

/** For one of Valibot's own actions. Gives nothing if it changes the value in a way of its own. */
function stepOf(action: Action, kind: string): ScalarStep | undefined {
  const name = ruleOf(action, kind);
  const step = name && stepFor(name, action.requirement);
  return step ?? (action.kind === 'validation' ? asking((value) => tryOn(action, value)) : undefined);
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

export function readPipe(
  schema: Valibot,
  [first, ...all]: NonNullable<Valibot['pipe']>,
): SchemaReading<Valibot> | undefined {
  if (!isOwnPipe(schema)) return undefined;
  const actions = actionsOf(schema);
  const callsUser = !actions.every(isOwnAction);
  const rebuild: SchemaReading<Valibot>['rebuild'] = ([rest], _, sequelOf) => {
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
