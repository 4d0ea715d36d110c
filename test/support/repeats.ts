// Items for `unique`, each of which knows which value it holds, so that the oracle need not read JSON.
import fc from 'fast-check';

/** The spellings in a row are one value, and no two rows are. */
export const VALUES = [
  ['"a"', '"\\u0061"'],
  ['"ab"', '"a\\u0062"'],
  ['"abc"', '"\\u0061bc"'],
  ['"a\\u0000"'],
  ['"a/b"', '"a\\/b"'],
  ['"a\\"b"', '"a\\u0022b"'],
  ['"é"', '"\\u00e9"', '"\\u00E9"'],
  ['"€߿ࠀ"', '"\\u20ac\\u07ff\\u0800"'],
  ['"abcd\\\\"', '"abcd\\u005c"'],
  ['"😀"', '"\\ud83d\\ude00"'],
  ['"\\ud83d"'],
  ['"\\ufffd"', '"\ufffd"'],
  ['""'],
  ['"1"'],
  ['"9007199254740993"', '"900719925474099\\u0033"'],
  ['0', '-0', '0.0', '0e9', '-0e-3'],
  ['1', '1.0', '10e-1', '0.1E+1'],
  ['-1', '-1.00'],
  ['1.5', '15e-1', '1.50'],
  ['999999999999999', '999999999999999.0', '9.99999999999999e14'],
  ['1000000000000000', '1e15', '0.001e18', '10000000000000000e-1'],
  ['9007199254740992', '9007199254740992.0'],
  ['9007199254740993', '9007199254740993.00', '9.007199254740993e15'],
  ['-9007199254740993', '-0.9007199254740993e16'],
  [`1${'0'.repeat(31)}`, '1e31'],
  [`1${'0'.repeat(32)}`, '1e32', '10E31'],
  [`1${'0'.repeat(39)}1`, `1.${'0'.repeat(39)}1e40`],
  ['1e400', `1${'0'.repeat(400)}`],
  ['2e400'],
  ['null'],
  ['true'],
  ['false'],
  ['[]', '[ ]'],
  ['{}', '{ }'],
  ['[1,2]', '[ 1.0, 2 ]'],
  ['[2,1]'],
  ['[[1],2]'],
  ['[[1,2]]'],
  ['["a",1]'],
  ['{"a":1}', '{"a":2,"\\u0061":1}'],
  ['{"a":1,"b":2}', '{"b":2, "a":1e0}'],
  ['{"a":2,"b":1}'],
  ['{"__proto__":1}'],
  ['{"n":[12345678901234567890,1]}', '{"n":[1234567890123456789e1,1.0]}'],
  ['{"n":[12345678901234567891,1]}'],
];

/** For each path: members that hold the value `@`, members that hold none, and the path of the issue if it differs. */
export const PATHS = {
  id: {
    holding: [
      '"id":@',
      ' "id" : @ ',
      '"x":{"id":"a"},"idx":1,"i":1,"id":@',
      '"id":@,"x":[{"id":"a"}],"y":"\\"id\\":1"',
      '"id":"a","id":@',
      `"id":"a","x":"${'x'.repeat(40)}","\\u0069d":@`,
      '"i\\u0064":"a","id":@',
    ],
    lacking: ['"x":{"id":1}', '"ID":1', '"id ":1'],
  },
  'é.b': {
    holding: ['"é":{"b":@}', '"b":1,"\\u00e9":{"c":{"b":1},"b":@}', '"é":{"b":1},"é":{"b":@}'],
    lacking: ['"é":{"b":1},"é":{}', '"é":null', '"é":[{"b":1}]', '"é":"b"'],
  },
  'list.1': {
    holding: ['"list":[1,@]', '"list": [ [1,2] , @ , 3 ]'],
    lacking: ['"list":[]', '"list":[1]', '"list":"ab"', '"list":{"a":1,"b":2}'],
    issuePath: ['list', 1],
  },
  'map.1': { holding: ['"map":{"1":@,"0":2}'], lacking: ['"map":{"0":1,"2":1}'] },
  constructor: { holding: ['"constructor":@'], lacking: ['"x":1'] },
};

/** Items with `"ok":false` break it. */
export const SCHEMA = '{"type":"object","properties":{"ok":{"const":true}},"required":["ok"]}';

const choice = fc.noBias(fc.nat(9999));
const pick = (list, number) => list[number % list.length];

/** Each item is `{ text, isValid, value }`. Beside `VALUES` there are so many plain `ids`. */
export function itemsAt(path, { ids = 0, ...length }) {
  const { holding, lacking } = PATHS[path];
  const item = fc.tuple(choice, choice, choice, choice).map(([kind, number, spelling, layout]) => {
    const isValid = kind % 7 !== 0;
    const value = kind % 9 === 0 ? undefined : number % (VALUES.length + ids);
    const written = pick(VALUES[value] ?? [`"id-${value}"`], spelling);
    const members = value === undefined ? pick(lacking, layout) : pick(holding, layout).replace('@', written);
    return { text: kind % 2 ? `{"ok":${isValid},${members}}` : `{${members},"ok":${isValid}}`, isValid, value };
  });
  return fc.array(item, { ...length, size: 'max' });
}

/** For each item 'valid', 'invalid', or the earlier item that it repeats. */
export function verdictsOf(items, seen = new Map()) {
  return items.map((item) => {
    if (!item.isValid) return 'invalid';
    if (seen.has(item.value)) return seen.get(item.value);
    if (item.value !== undefined) seen.set(item.value, item);
    return 'valid';
  });
}

export const KEY = ['id', 'é.b'];
const NULL = VALUES.findIndex(([text]) => text === 'null');

/** Items for the primary key `KEY`. Each has the `values` at its paths, which are few, so that pairs repeat. */
export function keyedItems(length) {
  const part = fc.tuple(choice, choice, choice);
  const item = (few) =>
    fc.tuple(choice, part, part).map(([kind, ...parts]) => {
      const values = parts.map(([number]) => pick([...few, ...few, NULL, undefined], number));
      const members = parts.map(([, spelling, layout], nth) => {
        const { holding, lacking } = PATHS[KEY[nth]];
        if (values[nth] === undefined) return pick(lacking, layout);
        return pick(holding, layout).replace('@', pick(VALUES[values[nth]], spelling));
      });
      const isValid = kind % 7 !== 0;
      return { text: `{"ok":${isValid},${kind % 2 ? members : members.reverse()}}`, isValid, values };
    });
  return fc
    .array(fc.noBias(fc.nat(VALUES.length - 1)), { minLength: 6, maxLength: 6 })
    .chain((few) => fc.array(item(few), { ...length, size: 'max' }));
}

/** For each item 'valid', 'invalid', the path that it lacks, or the line of the item that it repeats. */
export function keyVerdictsOf(items) {
  const seen = new Map();
  return items.map(({ isValid, values }, index) => {
    const lacking = KEY.find((_, nth) => (values[nth] ?? NULL) === NULL);
    if (!isValid || lacking) return isValid ? `lacks ${lacking}` : 'invalid';
    if (seen.has(String(values))) return seen.get(String(values));
    seen.set(String(values), index + 1);
    return 'valid';
  });
}
