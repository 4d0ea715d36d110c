import { PASSTHROUGH } from '../node.js';
import { isInheritedName, isMembers, type Members, setMember } from '../values.js';
import { abort, combine, NotValid } from './outcome.js';
import type { Parsers } from './parsers.js';
import { report, within, wrongType } from './run.js';

export function memberReader(key: string): (input: Members) => unknown {
  return isInheritedName(key) ? (input) => (Object.hasOwn(input, key) ? input[key] : undefined) : (input) => input[key];
}

function hasMember(input: Members, key: string): boolean {
  return isInheritedName(key) ? Object.hasOwn(input, key) : key in input;
}

function fromPairs(flat: unknown[]): Members {
  const output: Members = {};
  for (let index = 0; index < flat.length; index += 2) setMember(output, flat[index] as string, flat[index + 1]);
  return output;
}

export const objectParsers: Parsers<'object' | 'record'> = {
  object: (node, parserOf) => {
    const keys = node.fields.map(([key]) => key);
    const inherited = keys.map(isInheritedName);
    const parsers = node.fields.map(([, field]) => parserOf(field));
    const known = new Set(keys);
    const parseExtra = typeof node.extras === 'string' ? undefined : parserOf(node.extras);

    const assemble = (input: Members, names: string[], values: unknown[]): Members => {
      if (node.verbatim) return input;
      const output: Members = {};
      for (let index = 0; index < names.length; index++) {
        const value = values[index];
        if (value !== undefined || hasMember(input, names[index])) setMember(output, names[index], value);
      }
      return output;
    };

    return (input, run, place) => {
      if (!isMembers(input)) return abort(run, node, place, input, wrongType('object', input));
      const values: unknown[] = new Array(keys.length);
      let mustCombine = false;
      for (let index = 0; index < keys.length; index++) {
        const key = keys[index];
        const member = inherited[index] && !Object.hasOwn(input, key) ? undefined : input[key];
        const value = parsers[index](member, run, within(place, key, input));
        if (value instanceof NotValid) mustCombine = true;
        values[index] = value;
      }
      if (node.extras === 'strip') {
        return mustCombine
          ? combine(values, false, (all) => assemble(input, keys, all))
          : assemble(input, keys, values);
      }

      const extraKeys: string[] = [];
      for (const key in input) {
        if (!known.has(key) && (node.extras !== PASSTHROUGH || input[key] !== undefined)) extraKeys.push(key);
      }
      if (parseExtra) {
        for (const key of extraKeys) values.push(parseExtra(input[key], run, within(place, key, input)));
        return combine(values, false, (all) => assemble(input, keys.concat(extraKeys), all));
      }
      if (extraKeys.length > 0) report(run, node, place, input, { code: 'unrecognized_keys', keys: extraKeys });
      return combine(values, extraKeys.length > 0, (all) => assemble(input, keys, all));
    };
  },

  record: (node, parserOf) => {
    const parseKey = parserOf(node.key);
    const parseValue = parserOf(node.value);
    return (input, run, place) => {
      if (!isMembers(input)) return abort(run, node, place, input, wrongType('object', input));
      const pairs: unknown[] = [];
      for (const key in input) {
        const here = within(place, key);
        pairs.push(parseKey(key, run, here), parseValue(input[key], run, here));
      }
      return combine(pairs, false, fromPairs);
    };
  },
};
