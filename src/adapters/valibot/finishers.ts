// Finishes in place what the pure half has built. None of this is for an async schema.
import { Chosen } from '../../schema/acceleration.js';
import type { Members } from '../../schema/values.js';
import type { Unfinished } from '../readings.js';
import type { Dataset, Run, Valibot } from './definition.js';

export function objectFinisher(object: Valibot, unfinished: readonly Unfinished<Valibot>[]): Run {
  const fields = unfinished.map((field) => {
    // Valibot's object, and not its entry, decides on a missing key.
    const alone: Valibot = { ...object, entries: { [field.key]: object.entries[field.key] } };
    return { ...field, alone };
  });
  return (dataset, config) => {
    const output = dataset.value as Members;
    dataset.typed = true;
    for (let index = 0; index < fields.length; index++) {
      const { key, rest, alone, ifPresent, ifMissing } = fields[index];
      const value = output[key];
      const isMissing = value === undefined;
      if (isMissing ? !ifMissing : !ifPresent) continue;
      const result = (isMissing ? alone['~run']({ value: {} }, config) : rest['~run']({ value }, config)) as Dataset;
      if (!isMissing) output[key] = result.value;
      else if (key in (result.value as Members)) output[key] = (result.value as Members)[key];
      else delete output[key];
      if (!result.typed) dataset.typed = false;
      if (!result.issues) continue;
      for (const issue of result.issues) {
        if (!isMissing)
          issue.path = [{ type: 'object', origin: 'value', input: output, key, value }, ...(issue.path ?? [])];
      }
      dataset.issues = [...(dataset.issues ?? []), ...result.issues];
      if (config.abortEarly) return { ...dataset, typed: false };
    }
    return dataset;
  };
}

/** If the option that was chosen fails after all, the whole union runs, and that option only repeats its answer. */
export function unionFinisher(union: Valibot, rests: readonly Valibot[]): Run {
  return ({ value: chosen }, config) => {
    if (!(chosen instanceof Chosen)) return { value: chosen, typed: true };
    if (chosen.option < 0) return union['~run']({ value: chosen.input }, config);
    const result = rests[chosen.option]['~run']({ value: chosen.value }, config) as Dataset;
    if (result.typed && !result.issues) return result;
    const options = union.options.map((option, index) =>
      index === chosen.option ? { ...option, '~run': () => result } : option,
    );
    return { ...union, options }['~run']({ value: chosen.input }, config);
  };
}
