// Finishes in place what the pure half has built. None of this runs in Zod's async mode.

import { LEFT_OUT, objectFinisher } from '../../schema/gaps.js';
import { Chosen, GIVE_BACK } from '../../schema/signals.js';
import type { Members } from '../../schema/values.js';
import { choiceFinisher, type OptionRunner } from '../choices.js';
import { takesNoInput } from '../functions.js';
import type { Sequel } from '../library.js';
import type { UnfinishedField } from '../objects.js';
import { type Input, type Result, withDefinition, withParse, type Zod3 } from './definition.js';
import { watched } from './promises.js';

const valid = (value: unknown): Result => ({ status: 'valid', value });

export function finishObject(object: Zod3, keys: readonly string[], fields: readonly UnfinishedField<Zod3>[]): Zod3 {
  const finish = objectFinisher(keys, fields, ({ key, rest }, data, whole: Result, { path, parent }: Input) => {
    const { status, value } = rest._parse({ data, path: [...path, key], parent }) as Result;
    if (status !== 'valid' && whole.status !== 'aborted') whole.status = status;
    return data === undefined && value === undefined ? LEFT_OUT : value;
  });
  return withParse(object, (input) => {
    const whole = valid(input.data);
    finish(input.data as Members, whole, input);
    return whole.status === 'aborted' ? { status: 'aborted' } : whole;
  });
}

/** An option's issues are kept apart until it is known whether they count. */
interface Answer {
  readonly result: Result;
  readonly issues: unknown[];
}

function accept({ result, issues }: Answer, { parent }: Input): Result {
  for (const issue of issues) parent.common.issues.push(issue);
  return result;
}

const OPTIONS: OptionRunner<Zod3, Answer, Input> = {
  run: (option, data, { path }) => {
    const issues: unknown[] = [];
    return { result: option._parse({ data, path, parent: { common: { async: false, issues } } }) as Result, issues };
  },
  passes: ({ result }) => result.status === 'valid',
  repeating: (option, earlier) =>
    withParse(option, (input) => {
      const answer = earlier();
      return answer ? accept(answer, input) : option._parse(input);
    }),
};

export function finishUnion(union: Zod3, rests: readonly Zod3[]): Zod3 {
  const around = (options: Zod3[]): Zod3 => withDefinition(union, { options });
  const finish = choiceFinisher(OPTIONS, union._def.options.map(watched), rests, around);
  return withParse(union, (input) =>
    input.data instanceof Chosen ? accept(finish(input.data, input), input) : valid(input.data),
  );
}

export function hurried(schema: Zod3, { callsUser, shortcut }: Sequel): Zod3 {
  if (!shortcut) return callsUser ? watched(schema) : schema;
  return withParse(schema, (input) => {
    const value = shortcut(input.data);
    return value === GIVE_BACK ? schema._parse(input) : valid(value);
  });
}

/** A function that takes no input needs no issues made for it. */
export function finishCatch(schema: Zod3, rests: readonly Zod3[]): Zod3 {
  const definition = schema._def;
  const isBlind = takesNoInput(definition.catchValue);
  const around = ([innerType]: Zod3[]): Zod3 => withDefinition(schema, { innerType });
  const finish = choiceFinisher(OPTIONS, [watched(definition.innerType)], rests, around);
  return withParse(schema, (input) => {
    const { data } = input;
    if (!(data instanceof Chosen)) return valid(data);
    return isBlind && data.turns.length === 0 ? valid(definition.catchValue()) : finish(data, input).result;
  });
}
