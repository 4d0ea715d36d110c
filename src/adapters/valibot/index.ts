import type { Verdict } from '../../schema/node.js';
import { once } from '../../schema/values.js';
import { takesNoInput } from '../functions.js';
import { type Collection, type Library, refusals } from '../library.js';
import { type Config, type Dataset, freshLike, type Run, type Valibot } from './definition.js';
import { isOwnPipe, isUnchanged, onlyRewords } from './own.js';
import { actionsOf, lengthsOf } from './pipes.js';
import { read } from './read.js';

export function isValibot(schema: unknown): schema is Valibot {
  const { '~standard': standard, '~run': run } = Object(schema) as Partial<Valibot>;
  return standard?.vendor === 'valibot' && typeof run === 'function';
}

function standIn(schema: Valibot, rest: (() => Valibot) | undefined): Valibot {
  const run: Run = (dataset, config) => {
    if (dataset.value === undefined) return schema['~run'](dataset, config);
    return rest ? rest()['~run'](dataset, config) : { value: dataset.value, typed: true };
  };
  return { ...schema, '~run': run };
}

/** Only through a schema that Valibot has made can its global configuration be had. */
function configReader(root: Valibot): (() => Config) | undefined {
  try {
    const schema = freshLike(root);
    schema['~run'] = (_, config) => ({ value: config, isConfig: true }) as Dataset;
    const standard = schema['~standard'];
    return 'isConfig' in standard.validate(undefined)
      ? () => (standard.validate(undefined) as Dataset).value as Config
      : () => ({});
  } catch {
    // The function that made it is a user's, and wants other arguments.
    return undefined;
  }
}

/** As `safeParse` does. After a spread, `~standard` may belong to the schema that was copied. */
function runner(root: Valibot): ReturnType<Library<Valibot>['runner']> {
  const reader = once(() => configReader(root));
  return (schema, value) => {
    const config = reader()?.();
    if (!config && schema === root) return root['~standard'].validate(value);
    return schema['~run']({ value }, config ?? {}) as Verdict;
  };
}

const addsNoRule = (schema: Valibot): boolean =>
  onlyRewords(schema) || (schema.pipe ? isOwnPipe(schema) : isUnchanged(schema));

const REFUSALS = refusals('valibot');

function collection(schema: Valibot): Collection<Valibot> | string {
  if (!/^(array|record|lazy)$/.test(schema.type)) return REFUSALS.other;
  const whole = REFUSALS.whole('valibot.pipe(Item, valibot.check(…))');
  if ('fallback' in schema) return whole;
  if (!addsNoRule(schema)) return REFUSALS.changed;
  if (!schema.pipe) {
    if (schema.type === 'lazy')
      return takesNoInput(schema.getter) && !schema.async ? collection(schema.getter()) : REFUSALS.other;
    return schema.type === 'array' ? { element: schema.item, checks: [] } : { key: schema.key, value: schema.value };
  }
  const first = collection(schema.pipe[0]);
  const checks = actionsOf(schema).map(lengthsOf);
  if (typeof first === 'string' || checks.length === 0) return first;
  if ('key' in first || !checks.every((check) => check !== undefined)) return whole;
  return { ...first, checks: [...first.checks, ...checks] };
}

const inside: Library<Valibot>['inside'] = (schema) => {
  if (schema.pipe || 'fallback' in schema || !addsNoRule(schema)) return undefined;
  if (/^((loose|strict)_)?object(_with_rest)?$/.test(schema.type)) return { members: schema.entries };
  return /^((exact_)?optional|nullable|nullish)$/.test(schema.type) ? { inner: schema.wrapped } : undefined;
};

export const valibot: Library<Valibot> = { vendor: 'valibot', read, standIn, runner, collection, inside };
