// Finishes in place what the pure half has built. Zod's own parsers would go over every part again, and copy the whole.
import { Chosen } from '../../schema/acceleration.js';
import { type Members, once } from '../../schema/values.js';
import { takesNoInput } from '../functions.js';
import type { Unfinished } from '../readings.js';
import { type Context, objectWith, type Payload, type Run, withDefinition, withRun, type Zod4 } from './definition.js';

type Waits = Promise<unknown>[] | undefined;

function settle(holder: Payload, key: string | number, { value, issues }: Payload): void {
  for (let index = 0; index < issues.length; index++) {
    issues[index].path = [key, ...(issues[index].path ?? [])];
    holder.issues.push(issues[index]);
  }
  (holder.value as Members)[key] = value;
}

function settleLater(holder: Payload, key: string | number, result: Promise<Payload>, waits: Waits): Waits {
  // As in Zod, such a key takes its place when its value arrives.
  if (typeof key === 'string') delete (holder.value as Members)[key];
  const all = waits ?? [];
  all.push(result.then((late) => settle(holder, key, late)));
  return all;
}

const afterAll = (waits: Waits, payload: Payload): ReturnType<Run> =>
  waits ? Promise.all(waits).then(() => payload) : payload;

/** What an object makes of a field's result for a missing key differs between Zod's versions, so Zod is asked. */
function missingKeyRule(object: Zod4, key: string) {
  let answer: ReturnType<Run>;
  const alone = objectWith(
    object,
    key,
    withRun(object._zod.def.shape[key], () => answer),
  );
  const ask = (result: ReturnType<Run>, context: Context): ReturnType<Run> => {
    answer = result;
    return alone._zod.run({ value: {}, issues: [] }, context);
  };
  const keysAfter = (value: unknown): number => {
    const outcome = ask({ value, issues: [] }, {}) as Payload;
    return outcome.issues.length > 0 ? -1 : Object.keys(outcome.value as Members).length;
  };
  return { ask, setsValue: keysAfter(0) === 1, omitsUndefined: keysAfter(undefined) === 0 };
}

export function objectFinisher(object: Zod4, unfinished: readonly Unfinished<Zod4>[]): Run {
  const keys = Object.keys(object._zod.def.shape);
  const fields = unfinished.map((field) => ({ ...field, rule: once(() => missingKeyRule(object, field.key)) }));

  const fillSlowly = (
    payload: Payload,
    { key, rule }: (typeof fields)[number],
    result: ReturnType<Run>,
    context: Context,
  ) => {
    const take = ({ value, issues }: Payload): void => {
      payload.issues.push(...issues);
      if (key in (value as Members)) Object.assign(payload.value as Members, value);
      else delete (payload.value as Members)[key];
    };
    const output = payload.value as Members;
    const outcome = rule().ask(result, context);
    if (outcome instanceof Promise) return delete output[key] && outcome.then(take);
    if (key in (outcome.value as Members) && !(key in output)) {
      const places = keys.filter((each) => each in output || each === key).map((each) => [each, undefined]);
      payload.value = { ...Object.fromEntries(places), ...output };
    }
    return take(outcome);
  };

  return (payload, context) => {
    let waits: Waits;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index];
      const { key, ifMissing } = field;
      const value = (payload.value as Members)[key];
      if (value === undefined ? !ifMissing : !field.ifPresent) continue;
      const result = field.rest._zod.run({ value, issues: [] }, context);
      const isPlain = !(result instanceof Promise) && result.issues.length === 0;
      if (value !== undefined) {
        if (result instanceof Promise) waits = settleLater(payload, key, result, waits);
        else if (!isPlain || result.value !== value) settle(payload, key, result);
      } else if (isPlain && result.value !== undefined && ifMissing === 'fills' && field.rule().setsValue) {
        (payload.value as Members)[key] = result.value;
      } else if (isPlain && result.value === undefined && field.rule().omitsUndefined) {
        if (ifMissing === 'fills') delete (payload.value as Members)[key];
      } else {
        const wait = fillSlowly(payload, field, result, context);
        if (wait) waits = [...(waits ?? []), wait];
      }
    }
    return afterAll(waits, payload);
  };
}

export function arrayFinisher(rest: Zod4): Run {
  return (payload, context) => {
    const elements = payload.value as unknown[];
    let waits: Waits;
    for (let index = 0; index < elements.length; index++) {
      const result = rest._zod.run({ value: elements[index], issues: [] }, context);
      if (result instanceof Promise) waits = settleLater(payload, index, result, waits);
      else settle(payload, index, result);
    }
    return afterAll(waits, payload);
  };
}

/** If the option that was chosen fails after all, the whole union runs, and that option only repeats its answer. */
export function unionFinisher(union: Zod4, rests: readonly Zod4[]): Run {
  return (payload, context) => {
    const chosen = payload.value;
    if (!(chosen instanceof Chosen)) return payload;
    const result =
      chosen.option < 0 ? undefined : rests[chosen.option]._zod.run({ value: chosen.value, issues: [] }, context);
    if (result && !(result instanceof Promise) && result.issues.length === 0) {
      payload.value = result.value;
      return payload;
    }
    const repeat = (option: Zod4, index: number): Zod4 =>
      result && index === chosen.option ? withRun(option, () => result) : option;
    const whole = result ? withDefinition(union, { options: union._zod.def.options.map(repeat) }) : union;
    payload.value = chosen.input;
    return whole._zod.parse(payload, context);
  };
}

/** A function that takes no input needs no issues made for it. */
export function catchFinisher(schema: Zod4, refusesMissing: boolean): Run {
  const { def } = schema._zod;
  const isBlind = takesNoInput(def.catchValue);
  return (payload, context) => {
    const { value } = payload;
    const isRefused = value instanceof Chosen;
    if (!isRefused && value !== undefined) return payload;
    if (isBlind && (isRefused || refusesMissing)) {
      payload.value = def.catchValue();
      return payload;
    }
    if (isRefused) payload.value = value.input;
    return schema._zod.parse(payload, context);
  };
}
