import type { Check, Sized } from '../../schema/checks/check.js';
import type { StandardResult } from '../../schema/node.js';
import { once } from '../../schema/values.js';
import { isAsMade, sourceOf, takesNoInput } from '../functions.js';
import { type Collection, type Runnable, refusals } from '../runnable.js';
import { type Action, type Config, type Dataset, freshLike, type Valibot } from './definition.js';

export function isValibot(schema: unknown): schema is Valibot {
  const { '~standard': standard, '~run': run } = Object(schema) as Partial<Valibot>;
  return standard?.vendor === 'valibot' && typeof run === 'function';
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
function runner(root: Valibot): ReturnType<Runnable<Valibot>['runner']> {
  const reader = once(() => configReader(root));
  return (schema, value) => {
    const config = reader()?.();
    if (!config && schema === root) return root['~standard'].validate(value);
    return schema['~run']({ value }, config ?? {}) as StandardResult;
  };
}

/** A bundler may number a name, and a minifier leaves a few letters of it. */
export function isNamedAfterType({ reference, type }: Action): boolean {
  const letters = (name: string): string => name.replace(/[^a-z]|Async/gi, '').toLowerCase();
  return typeof reference === 'function' && (reference.name.length < 4 || letters(reference.name) === letters(type));
}

/** Whether nothing has been wrapped around the schema, as `config` and `message` do without leaving a property. */
export function isUnchanged(schema: Valibot): boolean {
  return isNamedAfterType(schema) && isAsMade(schema.reference, [schema['~run']], () => [freshLike(schema)['~run']]);
}

/** What `config` and `message` wrap around a schema, which changes no verdict. */
export function onlyRewords(schema: Valibot): boolean {
  return /^[^{]*\{\s*return\s*[\w$]+\[.~run.\]\([\w$]+,\s*\{[^()]*\}\);?\s*\}$/.test(sourceOf(schema['~run']));
}

/** What an engine can tell of a schema's pipe. */
interface Pipes {
  isOwnPipe(schema: Valibot): boolean;
  /** For each action that does something: its check, if it is one of a length. */
  lengthsIn(schema: Valibot): (Check<Sized> | undefined)[];
}

const addsNoRule = (schema: Valibot, { isOwnPipe }: Pipes): boolean =>
  onlyRewords(schema) || (schema.pipe ? isOwnPipe(schema) : isUnchanged(schema));

const REFUSALS = /* @__PURE__ */ refusals('valibot');

function collection(schema: Valibot, pipes: Pipes): Collection<Valibot> | string {
  if (!/^(array|record|lazy)$/.test(schema.type)) return REFUSALS.other;
  const whole = REFUSALS.whole('valibot.pipe(Item, valibot.check(…))');
  if ('fallback' in schema) return whole;
  if (!addsNoRule(schema, pipes)) return REFUSALS.changed;
  if (!schema.pipe) {
    if (schema.type === 'lazy')
      return takesNoInput(schema.getter) && !schema.async ? collection(schema.getter(), pipes) : REFUSALS.other;
    return schema.type === 'array' ? { element: schema.item, checks: [] } : { key: schema.key, value: schema.value };
  }
  const first = collection(schema.pipe[0], pipes);
  const checks = pipes.lengthsIn(schema);
  if (typeof first === 'string' || checks.length === 0) return first;
  if ('key' in first || !checks.every((check) => check !== undefined)) return whole;
  return { ...first, checks: [...first.checks, ...checks] };
}

const insideOf =
  (pipes: Pipes): Runnable<Valibot>['inside'] =>
  (schema) => {
    if (schema.pipe || 'fallback' in schema || !addsNoRule(schema, pipes)) return undefined;
    if (/^((loose|strict)_)?object(_with_rest)?$/.test(schema.type)) return { members: schema.entries };
    return /^((exact_)?optional|nullable|nullish)$/.test(schema.type) ? { inner: schema.wrapped } : undefined;
  };

export const runnableValibot = (pipes: Pipes): Runnable<Valibot> => ({
  vendor: 'valibot',
  runner,
  collection: (schema) => collection(schema, pipes),
  inside: insideOf(pipes),
});
