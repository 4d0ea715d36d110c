// Finishes in place what the pure half has built. None of this is for an async schema.

import { fillIn, leaveOpen } from '../../schema/gaps.js';
import { Chosen } from '../../schema/signals.js';
import type { Members } from '../../schema/values.js';
import { finishChosen, type Unfinished } from '../readings.js';
import type { Config, Dataset, Run, Valibot } from './definition.js';

export function objectFinisher(object: Valibot, unfinished: readonly Unfinished<Valibot>[]): Run {
  const keys = Object.keys(object.entries);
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
      if (!isMissing || !ifMissing) output[key] = result.value;
      else if (key in (result.value as Members)) fillIn(output, key, (result.value as Members)[key], ifMissing, keys);
      else leaveOpen(output, key, ifMissing);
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

/** Valibot would go on to another option if a function had changed the tag, which at home it can do only in a copy. */
export function variantFinisher(key: string, indexes: ReadonlyMap<unknown, number>, rests: readonly Valibot[]): Run {
  return (dataset, config) => rests[indexes.get((dataset.value as Members)[key]) as number]['~run'](dataset, config);
}

export function unionFinisher(union: Valibot, rests: readonly Valibot[]): Run {
  const finish = (chosen: Chosen, config: Config): Dataset =>
    finishChosen<Valibot, Dataset>(
      chosen,
      [union.options, rests],
      (option, value) => option['~run']({ value }, config) as Dataset,
      ({ typed, issues }) => typed === true && !issues,
      (results) => {
        const options = union.options.map((option, index) =>
          results[index] ? { ...option, '~run': () => results[index] as Dataset } : option,
        );
        return { ...union, options }['~run']({ value: chosen.input }, config) as Dataset;
      },
    );
  return ({ value }, config) => (value instanceof Chosen ? finish(value, config) : { value, typed: true });
}
