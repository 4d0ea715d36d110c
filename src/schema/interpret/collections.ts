import type { Sized } from '../checks/check.js';
import type { Node } from '../node.js';
import { abort, combine, NotValid } from './outcome.js';
import type { Parsers } from './parsers.js';
import { type Place, type Run, report, within, wrongType } from './run.js';

const itself = (values: unknown[]): unknown[] => values;

function breaksSize(node: Node<'array' | 'set'>, input: unknown, size: Sized, run: Run, place: Place): boolean {
  let broken = false;
  for (const check of node.checks) {
    if (check.passes(size)) continue;
    report(run, node, place, input, check.issue(size));
    broken = true;
  }
  return broken;
}

function toMap(flat: unknown[]): Map<unknown, unknown> {
  const output = new Map<unknown, unknown>();
  for (let index = 0; index < flat.length; index += 2) output.set(flat[index], flat[index + 1]);
  return output;
}

export const collectionParsers: Parsers<'array' | 'tuple' | 'set' | 'map'> = {
  array: (node, parserOf) => {
    const parse = parserOf(node.element);
    return (input, run, place) => {
      if (!Array.isArray(input)) return abort(run, node, place, input, wrongType('array', input));
      const broken = breaksSize(node, input, input, run, place);
      const values: unknown[] = [];
      let mustCombine = broken;
      for (let index = 0; index < input.length; index++) {
        const value = parse(input[index], run, within(place, index));
        if (value instanceof NotValid) mustCombine = true;
        values.push(value);
      }
      return mustCombine ? combine(values, broken, itself) : values;
    };
  },

  tuple: (node, parserOf) => {
    const parsers = node.items.map(parserOf);
    const parseRest = node.rest && parserOf(node.rest);
    const size = parsers.length;
    const bound = { type: 'array', inclusive: true, exact: false } as const;
    return (input, run, place) => {
      if (!Array.isArray(input)) return abort(run, node, place, input, wrongType('array', input));
      if (input.length < size) return abort(run, node, place, input, { code: 'too_small', minimum: size, ...bound });
      const tooLong = !parseRest && input.length > size;
      if (tooLong) report(run, node, place, input, { code: 'too_big', maximum: size, ...bound });
      const values: unknown[] = [];
      for (let index = 0; index < (tooLong ? size : input.length); index++) {
        values.push((parsers[index] ?? parseRest)(input[index], run, within(place, index)));
      }
      return combine(values, tooLong, itself);
    };
  },

  set: (node, parserOf) => {
    const parse = parserOf(node.element);
    return (input, run, place) => {
      if (!(input instanceof Set)) return abort(run, node, place, input, wrongType('set', input));
      const broken = breaksSize(node, input, { length: input.size }, run, place);
      const values = Array.from(input, (element, index) => parse(element, run, within(place, index)));
      return combine(values, broken, (all) => new Set(all));
    };
  },

  map: (node, parserOf) => {
    const parseKey = parserOf(node.key);
    const parseValue = parserOf(node.value);
    return (input, run, place) => {
      if (!(input instanceof Map)) return abort(run, node, place, input, wrongType('map', input));
      const pairs: unknown[] = [];
      for (const [key, value] of input) {
        const entry = within(place, pairs.length / 2);
        pairs.push(parseKey(key, run, within(entry, 'key')), parseValue(value, run, within(entry, 'value')));
      }
      return combine(pairs, false, toMap);
    };
  },
};
