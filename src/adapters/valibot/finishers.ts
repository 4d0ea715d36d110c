// Finishes in place what the pure half has built. None of this is for an async schema.

import { LEFT_OUT, objectFinisher, UNSETTLED } from '../../schema/gaps.js';
import { Chosen } from '../../schema/signals.js';
import type { Members } from '../../schema/values.js';
import { choiceFinisher, type OptionRunner } from '../choices.js';
import type { UnfinishedField } from '../objects.js';
import type { Config, Dataset, Run, Valibot } from './definition.js';

export function finishObject(object: Valibot, keys: readonly string[], open: readonly UnfinishedField<Valibot>[]): Run {
  const fields = open.map((field) => {
    // Valibot's object, and not its entry, decides on a missing key.
    const alone: Valibot = { ...object, entries: { [field.key]: object.entries[field.key] } };
    return { ...field, alone };
  });
  const finish = objectFinisher(keys, fields, ({ key, rest, alone }, value, whole: Dataset, config: Config) => {
    if (whole.issues && config.abortEarly) return UNSETTLED;
    const isMissing = value === undefined;
    const result = (isMissing ? alone['~run']({ value: {} }, config) : rest['~run']({ value }, config)) as Dataset;
    if (!result.typed || (result.issues && config.abortEarly)) whole.typed = false;
    if (result.issues) {
      for (const issue of isMissing ? [] : result.issues)
        issue.path = [{ type: 'object', origin: 'value', input: whole.value, key, value }, ...(issue.path ?? [])];
      whole.issues = [...(whole.issues ?? []), ...result.issues];
    }
    if (!isMissing) return result.value;
    return key in (result.value as Members) ? (result.value as Members)[key] : LEFT_OUT;
  });
  return (dataset, config) => {
    dataset.typed = true;
    finish(dataset.value as Members, dataset, config);
    return dataset;
  };
}

/** Valibot would go on to another option if a function had changed the tag, which at home it can do only in a copy. */
export function variantFinisher(key: string, indexes: ReadonlyMap<unknown, number>, rests: readonly Valibot[]): Run {
  return (dataset, config) => rests[indexes.get((dataset.value as Members)[key]) as number]['~run'](dataset, config);
}

const OPTIONS: OptionRunner<Valibot, Dataset, Config> = {
  run: (option, value, config) => option['~run']({ value }, config) as Dataset,
  passes: ({ typed, issues }) => typed === true && !issues,
  repeating: (option, earlier) => ({
    ...option,
    '~run': (dataset, config) => earlier() ?? option['~run'](dataset, config),
  }),
};

export function unionFinisher(union: Valibot, rests: readonly Valibot[]): Run {
  const finish = choiceFinisher(OPTIONS, union.options, rests, (options) => ({ ...union, options }));
  return ({ value }, config) => (value instanceof Chosen ? finish(value, config) : { value, typed: true });
}
