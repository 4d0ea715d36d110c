// Finishes in place what the pure half has built. Zod's own parsers would go over every part again, and copy the whole.

import { fillIn, type Gap, leaveOpen } from '../../schema/gaps.js';
import { fieldOf, type Node } from '../../schema/node.js';
import { Chosen } from '../../schema/signals.js';
import { handled, type Members, once } from '../../schema/values.js';
import { takesNoInput } from '../functions.js';
import { finishChosen, type Unfinished } from '../readings.js';
import {
  type Context,
  Fresh,
  objectWith,
  type Payload,
  type Run,
  withDefinition,
  withRun,
  type Zod4,
} from './definition.js';
import { noting, watched } from './promises.js';

type Waits = Promise<unknown>[] | undefined;

function settle(holder: Payload, key: string | number, { value, issues }: Payload): void {
  for (let index = 0; index < issues.length; index++) {
    issues[index].path = [key, ...(issues[index].path ?? [])];
    holder.issues.push(issues[index]);
  }
  (holder.value as Members)[key] = value;
}

function waitFor(wait: Promise<unknown>, waits: Waits = []): Waits {
  waits.push(handled(wait));
  return waits;
}

const afterAll = (waits: Promise<unknown>[], payload: Payload): Promise<Payload> =>
  Promise.all(waits).then(() => payload);

/** What an object makes of a field that is missing or has failed differs between Zod's versions, so Zod is asked. */
function keyRule(object: Zod4, key: string) {
  let answer: ReturnType<Run>;
  const alone = objectWith(
    object,
    key,
    withRun(object._zod.def.shape[key], () => answer),
  );
  const ask = (result: ReturnType<Run>, context: Context, input = {}): ReturnType<Run> => {
    answer = result;
    return alone._zod.run({ value: input, issues: [] }, context);
  };
  const keysAfter = (value: unknown): number => {
    const outcome = ask({ value, issues: [] }, {}) as Payload;
    return outcome.issues.length > 0 ? -1 : Object.keys(outcome.value as Members).length;
  };
  const failed = ask({ value: 0, issues: [{}] }, {}, { [key]: 0 }) as Payload;
  return {
    ask,
    setsValue: keysAfter(0) === 1,
    omitsUndefined: keysAfter(undefined) === 0,
    omitsFailed: !Object.hasOwn(failed.value as Members, key),
  };
}

/** The object's own refinements may still run after a field has failed, and see whether its key is there. */
function settleField(holder: Payload, key: string, rule: () => { omitsFailed: boolean }, result: Payload): void {
  settle(holder, key, result);
  if (result.issues.length > 0 && rule().omitsFailed) delete (holder.value as Members)[key];
}

export function objectFinisher(object: Zod4, unfinished: readonly Unfinished<Zod4>[]): Run {
  const keys = Object.keys(object._zod.def.shape);
  const fields = unfinished.map(({ key, rest, ifPresent, ifMissing }) => {
    return { key, ifPresent, ifMissing, rest: rest._zod, rule: once(() => keyRule(object, key)) };
  });

  const fillByZod = (payload: Payload, key: string, gap: Gap, outcome: ReturnType<Run>): Promise<void> | undefined => {
    const output = payload.value as Members;
    if (outcome instanceof Promise) {
      delete output[key];
      return outcome.then(({ value, issues }) => {
        Object.assign(output, value);
        payload.issues.push(...issues);
      });
    }
    payload.issues.push(...outcome.issues);
    if (key in (outcome.value as Members)) fillIn(output, key, (outcome.value as Members)[key], gap, keys);
    else leaveOpen(output, key, gap);
    return undefined;
  };

  return (payload, context) => {
    const output = payload.value as Members;
    let waits: Waits;
    for (let index = 0; index < fields.length; index++) {
      const { key, ifPresent, ifMissing, rest, rule } = fields[index];
      const value = output[key];
      if (value === undefined ? !ifMissing : !ifPresent) continue;
      const result = rest.run(new Fresh(value), context);
      const isPlain = !(result instanceof Promise) && result.issues.length === 0;
      if (value !== undefined || !ifMissing) {
        if (result instanceof Promise) {
          // As in Zod, such a key takes its place when its value arrives.
          delete output[key];
          waits = waitFor(result.then(settleField.bind(undefined, payload, key, rule)), waits);
        } else if (!isPlain || !Object.is(result.value, value)) settleField(payload, key, rule, result);
      } else if (isPlain && result.value !== undefined && rule().setsValue)
        fillIn(output, key, result.value, ifMissing, keys);
      else if (isPlain && result.value === undefined && rule().omitsUndefined) leaveOpen(output, key, ifMissing);
      else {
        const wait = fillByZod(payload, key, ifMissing, rule().ask(result, context));
        if (wait) waits = waitFor(wait, waits);
      }
    }
    return waits ? afterAll(waits, payload) : payload;
  };
}

export function arrayFinisher(rest: Zod4): Run {
  return (payload, context) => {
    const elements = payload.value as unknown[];
    let waits: Waits;
    for (let index = 0; index < elements.length; index++) {
      const result = rest._zod.run(new Fresh(elements[index]), context);
      if (result instanceof Promise) waits = waitFor(result.then(settle.bind(undefined, payload, index)), waits);
      else settle(payload, index, result);
    }
    return waits ? afterAll(waits, payload) : payload;
  };
}

export function unionFinisher(union: Zod4, rests: readonly Zod4[]): Run {
  const options = union._zod.def.options.map((option) => noting(watched(option)));
  const both = [options, rests];
  const whole = once(() => withDefinition(union, { options }));
  const finish = (chosen: Chosen, context: Context): ReturnType<Run> =>
    finishChosen<Zod4, ReturnType<Run>>(
      chosen,
      both,
      (option, value) => handled(option._zod.run(new Fresh(value), context)),
      (result) => !(result instanceof Promise) && result.issues.length === 0,
      (results) => {
        // A new union costs more than the options that it runs.
        if (results.length === 0) return whole()._zod.parse(new Fresh(chosen.input), context);
        const repeating = options.map((option, index) =>
          results[index] ? withRun(option, () => results[index] as Payload) : option,
        );
        return withDefinition(union, { options: repeating })._zod.parse(new Fresh(chosen.input), context);
      },
    );
  return (payload, context) => (payload.value instanceof Chosen ? finish(payload.value, context) : payload);
}

/** Both sides finish one object. A key that has waited comes last among those of its own side, not of both. */
export function intersectionFinisher(intersection: Zod4, left: Node): Run {
  const leftFirst = (payload: Payload): Payload => {
    const output = payload.value as Members;
    for (const [key, value] of Object.entries(output)) {
      if (left.kind !== 'object' || fieldOf(left, key)) continue;
      delete output[key];
      output[key] = value;
    }
    return payload;
  };
  return (payload, context) => {
    const result = intersection._zod.parse(payload, context);
    return result instanceof Promise ? result.then(leftFirst) : result;
  };
}

/** Zod would not find a tag that is itself a union with something left to do. */
export function taggedFinisher(key: string, indexes: ReadonlyMap<unknown, number>, rests: readonly Zod4[]): Run {
  return (payload, context) => {
    const tag = (payload.value as Members)[key];
    return rests[indexes.get(tag instanceof Chosen ? tag.input : tag) as number]._zod.run(payload, context);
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
