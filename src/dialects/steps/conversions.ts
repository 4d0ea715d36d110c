import { PARSE_JSON } from '../../schema/checks/json.js';
import { type Node, REFUSED } from '../../schema/node.js';
import { typeName } from '../../schema/values.js';
import { chained } from './chain.js';
import { coded } from './issues.js';
import type { Step } from './types.js';

/** A conversion that fails by throwing, or by giving `undefined`, as on a value of the wrong type. */
function converted<T>(before: Node | undefined, code: string, convert: (value: T) => unknown, message?: string): Node {
  const [name] = code.split(':');
  const apply = (value: unknown): unknown => {
    try {
      return convert(value as T) ?? REFUSED;
    } catch {
      return REFUSED;
    }
  };
  const issue: Node<'step'>['issue'] = (value) => ({
    code: 'custom',
    message: message ?? `${name}() cannot take this ${typeName(value)}`,
  });
  return chained(before, { kind: 'step', name, apply, issue, ...coded(code) });
}

export const toTrimmed: Step<'toTrimmed'> = {
  name: 'toTrimmed',
  add: (before) => converted<string>(before, 'toTrimmed:failed', (text) => text.trim()),
};

export const toTrimmedStart: Step<'toTrimmedStart'> = {
  name: 'toTrimmedStart',
  add: (before) => converted<string>(before, 'toTrimmedStart:failed', (text) => text.trimStart()),
};

export const toTrimmedEnd: Step<'toTrimmedEnd'> = {
  name: 'toTrimmedEnd',
  add: (before) => converted<string>(before, 'toTrimmedEnd:failed', (text) => text.trimEnd()),
};

export const toUppercase: Step<'toUppercase'> = {
  name: 'toUppercase',
  add: (before) => converted<string>(before, 'toUppercase:failed', (text) => text.toUpperCase()),
};

export const toLowercase: Step<'toLowercase'> = {
  name: 'toLowercase',
  add: (before) => converted<string>(before, 'toLowercase:failed', (text) => text.toLowerCase()),
};

export const toSplitted: Step<'toSplitted'> = {
  name: 'toSplitted',
  add: (before, separator: string | RegExp, limit?: number) =>
    converted<string>(before, 'toSplitted:failed', (text) => text.split(separator, limit)),
};

export const toSliced: Step<'toSliced'> = {
  name: 'toSliced',
  add: (before, start: number, end?: number) =>
    converted<unknown[]>(before, 'toSliced:failed', (list) => list.slice(start, end)),
};

export const toLength: Step<'toLength'> = {
  name: 'toLength',
  add: (before) => converted<unknown[]>(before, 'toLength:failed', (list) => list.length),
};

const toStringStep: Step<'toString'> = {
  name: 'toString',
  add: (before) => converted(before, 'toString:failed', String),
};

export { toStringStep as toString };

export const stringifyJSON: Step<'stringifyJSON'> = {
  name: 'stringifyJSON',
  add: (before, message?: string) =>
    converted(before, 'stringifyJSON:unserializable', (value) => JSON.stringify(value), message),
};

export const parseJSON: Step<'parseJSON'> = {
  name: 'parseJSON',
  add: (before, message?: string) => {
    const apply = (text: unknown): unknown => (typeof text === 'string' ? PARSE_JSON.apply(text) : REFUSED);
    return chained(before, { ...PARSE_JSON, name: 'parseJSON', apply, ...coded('parseJSON:invalid_json', message) });
  },
};
