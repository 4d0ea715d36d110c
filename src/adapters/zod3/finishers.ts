// Finishes in place what the pure half has built. None of this runs in Zod's async mode.

import { fillIn, leaveOpen } from '../../schema/gaps.js';
import { Chosen, GIVE_BACK } from '../../schema/signals.js';
import type { Members } from '../../schema/values.js';
import { takesNoInput } from '../functions.js';
import type { Sequel } from '../library.js';
import { finishChosen, type Unfinished } from '../readings.js';
import { type Input, type Result, withDefinition, withParse, type Zod3 } from './definition.js';
import { watched } from './promises.js';

const valid = (value: unknown): Result => ({ status: 'valid', value });

export function finishObject(object: Zod3, fields: readonly Unfinished<Zod3>[]): Zod3 {
  const keys = Object.keys(object._def.shape());
  return withParse(object, ({ data, path, parent }) => {
    const output = data as Members;
    let status: Result['status'] = 'valid';
    for (let index = 0; index < fields.length; index++) {
      const { key, rest, ifPresent, ifMissing } = fields[index];
      const value = output[key];
      if (value === undefined ? !ifMissing : !ifPresent) continue;
      const result = rest._parse({ data: value, path: [...path, key], parent }) as Result;
      if (result.status !== 'valid' && status !== 'aborted') status = result.status;
      if (value !== undefined || !ifMissing) output[key] = result.value;
      else if (result.value === undefined) leaveOpen(output, key, ifMissing);
      else fillIn(output, key, result.value, ifMissing, keys);
    }
    return status === 'aborted' ? { status } : { status, value: output };
  });
}

export function finishUnion(union: Zod3, rests: readonly Zod3[]): Zod3 {
  const options = union._def.options.map(watched);
  const finish = (chosen: Chosen, { path, parent }: Input): Result =>
    finishChosen<Zod3, { result: Result; issues: unknown[] }>(
      chosen,
      [options, rests],
      (option, data) => {
        const issues: unknown[] = [];
        return {
          result: option._parse({ data, path, parent: { common: { async: false, issues } } }) as Result,
          issues,
        };
      },
      ({ result }) => result.status === 'valid',
      (answers) => {
        const repeating = options.map((option, index) => {
          const answer = answers[index];
          if (!answer) return option;
          return withParse(option, (input) => {
            input.parent.common.issues.push(...answer.issues);
            return answer.result;
          });
        });
        const result = withDefinition(union, { options: repeating })._parse({ data: chosen.input, path, parent });
        return { result: result as Result, issues: [] };
      },
    ).result;
  return withParse(union, (input) => (input.data instanceof Chosen ? finish(input.data, input) : valid(input.data)));
}

export function hurried(schema: Zod3, { callsUser, shortcut }: Sequel): Zod3 {
  if (!shortcut) return callsUser ? watched(schema) : schema;
  return withParse(schema, (input) => {
    const value = shortcut(input.data);
    return value === GIVE_BACK ? schema._parse(input) : valid(value);
  });
}

/** A function that takes no input needs no issues made for it. */
export function finishCatch(schema: Zod3): Zod3 {
  const definition = schema._def;
  const isBlind = takesNoInput(definition.catchValue);
  return withParse(schema, (input) => {
    const { data } = input;
    if (!(data instanceof Chosen)) return valid(data);
    return isBlind
      ? valid(definition.catchValue())
      : schema._parse({ data: data.input, path: input.path, parent: input.parent });
  });
}
