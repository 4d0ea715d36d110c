import { once } from '../../schema/values.js';
import { type Collection, type Library, refusals } from '../library.js';
import { freshLike, type Run, type Valibot } from './definition.js';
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

function runner(root: Valibot): ReturnType<Library<Valibot>['runner']> {
  const standard = root['~standard'];
  // Only through a schema that Valibot has made can its global configuration be had. This one runs whichever it is given.
  const carrier = once(() => {
    const schema = freshLike(root);
    schema['~run'] = ({ value }, config) => {
      const [other, input] = value as [Valibot, unknown];
      return other['~run']({ value: input }, config);
    };
    return schema['~standard'];
  });
  return (schema, input) => (schema === root ? standard.validate(input) : carrier().validate([schema, input]));
}

const REFUSALS = refusals('valibot');

function collection(schema: Valibot): Collection<Valibot> | string {
  if (!/^(array|record|lazy)$/.test(schema.type)) return REFUSALS.other;
  const whole = REFUSALS.whole('valibot.pipe(Item, valibot.check(…))');
  if ('fallback' in schema) return whole;
  if (!schema.pipe) {
    if (schema.type === 'lazy')
      return schema.getter.length === 0 && !schema.async ? collection(schema.getter()) : REFUSALS.other;
    return schema.type === 'array' ? { element: schema.item, checks: [] } : { key: schema.key, value: schema.value };
  }
  const first = collection(schema.pipe[0]);
  const checks = actionsOf(schema).map(lengthsOf);
  if (typeof first === 'string' || checks.length === 0) return first;
  if ('key' in first || !checks.every((check) => check !== undefined)) return whole;
  return { ...first, checks: [...first.checks, ...checks] };
}

const inside: Library<Valibot>['inside'] = (schema) => {
  if (schema.pipe || 'fallback' in schema) return undefined;
  if (/^((loose|strict)_)?object(_with_rest)?$/.test(schema.type)) return { members: schema.entries };
  return /^((exact_)?optional|nullable|nullish)$/.test(schema.type) ? { inner: schema.wrapped } : undefined;
};

export const valibot: Library<Valibot> = { vendor: 'valibot', read, standIn, runner, collection, inside };
