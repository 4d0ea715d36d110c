// Finishes in place what the pure half has built. Zod's own parsers would go over every part again, and copy the whole.

import { LEFT_OUT, objectFinisher } from '../../schema/gaps.js';
import { fieldOf, type Node } from '../../schema/node.js';
import { Chosen } from '../../schema/signals.js';
import { handled, type Members, once } from '../../schema/values.js';
import { choiceFinisher, type OptionRunner } from '../choices.js';
import { takesNoInput } from '../functions.js';
import type { UnfinishedField } from '../objects.js';
import {
  type Context,
  type Definition,
  Fresh,
  objectWith,
  type Payload,
  type Run,
  withDefinition,
  withRun,
  type Zod4,
} from './definition.js';
import { noting, watched } from './promises.js';

/** The payload of a container, with the parts of it that wait. */
type Holder = Payload & { waits?: Promise<unknown>[] };

function keepIssues(holder: Payload, key: string | number, { issues }: Payload): void {
  for (let index = 0; index < issues.length; index++) {
    issues[index].path = [key, ...(issues[index].path ?? [])];
    holder.issues.push(issues[index]);
  }
}

function waitFor(holder: Holder, wait: Promise<Payload>, settle: (result: Payload) => void): void {
  holder.waits ??= [];
  holder.waits.push(handled(wait.then(settle)));
}

const afterWaits = (holder: Holder): ReturnType<Run> => (holder.waits ? afterAll(holder, holder.waits) : holder);

function afterAll(holder: Holder, waits: Promise<unknown>[]): Promise<Payload> {
  delete holder.waits;
  return Promise.all(waits).then(() => holder);
}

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

export function finishObject(object: Zod4, keys: readonly string[], unfinished: readonly UnfinishedField<Zod4>[]): Run {
  const fields = unfinished.map(({ key, rest, ifPresent, ifMissing }) => {
    return { key, ifPresent, ifMissing, rest: rest._zod, rule: once(() => keyRule(object, key)) };
  });

  const finish = objectFinisher(keys, fields, (field, value, holder: Holder, context: Context) => {
    const result = field.rest.run(new Fresh(value), context);
    if (!(result instanceof Promise) && result.issues.length === 0) {
      if (value !== undefined || (result.value !== undefined && field.rule().setsValue)) return result.value;
      if (result.value === undefined && field.rule().omitsUndefined) return LEFT_OUT;
    }
    return byZodsRule(field, value === undefined, result, holder, context);
  });

  function byZodsRule(
    { key, rule }: (typeof fields)[number],
    isMissing: boolean,
    result: ReturnType<Run>,
    holder: Holder,
    context: Context,
  ): unknown {
    const outputOf = (outcome: Payload): unknown => {
      if (isMissing) {
        holder.issues.push(...outcome.issues);
        return key in (outcome.value as Members) ? (outcome.value as Members)[key] : LEFT_OUT;
      }
      keepIssues(holder, key, outcome);
      // The object's own refinements may still run after a field has failed, and see whether its key is there.
      return outcome.issues.length > 0 && rule().omitsFailed ? LEFT_OUT : outcome.value;
    };
    const outcome = isMissing ? rule().ask(result, context) : result;
    if (!(outcome instanceof Promise)) return outputOf(outcome);
    // As in Zod, such a key takes its place when its value arrives.
    waitFor(holder, outcome, (late) => {
      const output = outputOf(late);
      if (output !== LEFT_OUT) (holder.value as Members)[key] = output;
    });
    return LEFT_OUT;
  }

  return (payload, context) => {
    finish(payload.value as Members, payload, context);
    return afterWaits(payload);
  };
}

function settleElement(holder: Payload, index: number, result: Payload): void {
  keepIssues(holder, index, result);
  (holder.value as unknown[])[index] = result.value;
}

export function arrayFinisher(rest: Zod4): Run {
  return (payload, context) => {
    const elements = payload.value as unknown[];
    for (let index = 0; index < elements.length; index++) {
      const result = rest._zod.run(new Fresh(elements[index]), context);
      if (result instanceof Promise) waitFor(payload, result, settleElement.bind(undefined, payload, index));
      else settleElement(payload, index, result);
    }
    return afterWaits(payload);
  };
}

const OPTIONS: OptionRunner<Zod4, ReturnType<Run>, Context> = {
  run: (option, value, context) => handled(option._zod.run(new Fresh(value), context)),
  passes: (result) => !(result instanceof Promise) && result.issues.length === 0,
  repeating: (option, earlier) => withRun(option, (payload, context) => earlier() ?? option._zod.run(payload, context)),
};

/** `withOptions` gives the changes to the schema's definition. */
function finishChoice(
  schema: Zod4,
  options: readonly Zod4[],
  rests: readonly Zod4[],
  withOptions: (options: Zod4[]) => Partial<Definition>,
): Run {
  const whole = options.map((option) => noting(watched(option)));
  const finish = choiceFinisher(OPTIONS, whole, rests, (others) =>
    withDefinition(schema, { ...withOptions(others), checks: [] }),
  );
  return (payload, context) => (payload.value instanceof Chosen ? finish(payload.value, context) : payload);
}

export const unionFinisher = (union: Zod4, rests: readonly Zod4[]): Run =>
  finishChoice(union, union._zod.def.options, rests, (options) => ({ options }));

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
export function catchFinisher(schema: Zod4, rests: readonly Zod4[], refusesMissing: boolean): Run {
  const { def } = schema._zod;
  const isBlind = takesNoInput(def.catchValue);
  const finish = once(() => finishChoice(schema, [def.innerType], rests, ([innerType]) => ({ innerType })));
  const whole = once(() => withDefinition(schema, { innerType: noting(watched(def.innerType)) }));
  return (payload, context) => {
    const { value } = payload;
    const isRefused = value instanceof Chosen ? value.turns.length === 0 : value === undefined && refusesMissing;
    if (!isBlind || !isRefused)
      return value === undefined ? whole()._zod.parse(payload, context) : finish()(payload, context);
    payload.value = def.catchValue();
    return payload;
  };
}
