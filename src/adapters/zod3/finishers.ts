// Finishes in place what the pure half has built. None of this runs in Zod's async mode.
import { Chosen } from '../../schema/acceleration.js';
import type { Members } from '../../schema/values.js';
import { takesNoInput } from '../functions.js';
import type { Unfinished } from '../readings.js';
import { type Input, type Result, withDefinition, withParse, type Zod3 } from './definition.js';

const valid = (value: unknown): Result => ({ status: 'valid', value });

export function finishObject(object: Zod3, fields: readonly Unfinished<Zod3>[]): Zod3 {
  return withParse(object, ({ data, path, parent }) => {
    const output = data as Members;
    let status: Result['status'] = 'valid';
    for (let index = 0; index < fields.length; index++) {
      const { key, rest, ifPresent, ifMissing } = fields[index];
      const value = output[key];
      if (value === undefined ? !ifMissing : !ifPresent) continue;
      const result = rest._parse({ data: value, path: [...path, key], parent }) as Result;
      if (result.status !== 'valid' && status !== 'aborted') status = result.status;
      if (result.value !== value) output[key] = result.value;
      else if (value === undefined && ifMissing === 'fills') delete output[key];
    }
    return status === 'aborted' ? { status } : { status, value: output };
  });
}

/** If the option that was chosen fails after all, the whole union runs, and that option only repeats its answer. */
export function finishUnion(union: Zod3, rests: readonly Zod3[]): Zod3 {
  return withParse(union, ({ data: chosen, path, parent }) => {
    if (!(chosen instanceof Chosen)) return valid(chosen);
    if (chosen.option < 0) return union._parse({ data: chosen.input, path, parent });
    const issues: unknown[] = [];
    const branch = { common: { async: false, issues } };
    const result = rests[chosen.option]._parse({ data: chosen.value, path, parent: branch }) as Result;
    if (result.status === 'valid') return result;
    const repeat = (input: Input): Result => {
      input.parent.common.issues.push(...issues);
      return result;
    };
    const options = union._def.options.map((option, index) =>
      index === chosen.option ? withParse(option, repeat) : option,
    );
    return withDefinition(union, { options })._parse({ data: chosen.input, path, parent });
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
