import { GIVE_BACK } from '../../schema/acceleration.js';
import { type Node, UNKNOWN } from '../../schema/node.js';
import { keyBit } from '../bytes/skip.js';
import { keepsInput, whenMissing } from '../plan/traits.js';
import { type Code, js } from './code.js';
import type { FunctionReaders, Reading } from './reading.js';
import { buildObject, giveBackIf, type Member, parserFor, setKey } from './shared.js';
import {
  ADVANCE,
  byteOf,
  eachEntry,
  expect,
  isSpellable,
  matchStrings,
  SKIP_SPACE,
  STEP,
  skipBy,
  spelled,
} from './syntax.js';

const ELEMENT = js`element`;
const ADD_EXTRAS = js`for (let index = 0; index < extras?.length; index += 2) {
  setMember(output, extras[index], extras[index + 1]);
}`;

/** For a key that matched no field as bytes. It may still be one, written with escapes. */
function readOtherKey({ program }: Reading, node: Node<'object'>, keepsKey: boolean): Code {
  const indexes = new Map(node.fields.map(([key], index) => [key, index]));
  const lookUp = js`key = readString(cursor, at + 1);
    ${[giveBackIf(js`key === undefined`), ADVANCE]}
    field = ${program.constant(indexes)}.get(key) ?? -1;`;
  if (keepsKey || ![...indexes.keys()].every(isSpellable)) return lookUp;
  return js`const end = plainEnd(view, at + 1);
    if (bytes[end] === ${byteOf('"')}) {
      at = end + 1;
    } else {
      ${lookUp}
    }`;
}

function readExtra(reading: Reading, { fields, extras, verbatim }: Node<'object'>, keeps: boolean): Code {
  if (extras === 'strict') return js`return GIVE_BACK;`;
  const schema = extras === 'strip' ? UNKNOWN : extras;
  if (!keeps && schema.kind === 'unknown') {
    const wanted = fields.reduce((bits, [key]) => bits | keyBit(key), 0);
    return js`${SKIP_SPACE}\n${skipBy(js`skipMembers(cursor, at, depth, ${wanted})`)}`;
  }
  if (!keeps) return js`${SKIP_SPACE}\n${reading.read(schema, undefined)}`;
  const keep = verbatim ? js`setMember(output, key, element);` : js`(extras ??= []).push(key, element);`;
  return js`${SKIP_SPACE}\nlet element;\n${reading.read(schema, ELEMENT)}\n${keep}`;
}

/** The cases fall through for as long as the keys come in the schema's order with nothing between them. */
function readFields(reading: Reading, { fields, verbatim }: Node<'object'>, slots: Code[], builds: boolean): Code[] {
  return fields.map(([key, field], index) => {
    const nextKey = fields[index + 1]?.[0];
    const next = nextKey !== undefined && isSpellable(nextKey) && spelled(`,${JSON.stringify(nextKey)}:`);
    return js`case ${index}: {
      ${SKIP_SPACE}
      ${builds ? reading.read(field, slots[index]) : [reading.read(field, undefined), js`${slots[index]} = true;`]}
      ${builds && verbatim && setKey(key, slots[index])}
      ${next ? js`if (!(${next.test})) break;\nat += ${next.length};` : js`break;`}
    }`;
  });
}

/** A slot that still holds GIVE_BACK after the last member belongs to a missing key. */
function settleMissing(
  { program }: Reading,
  field: Node,
  slot: Code,
  builds: boolean,
): { step?: Code; optional: boolean } {
  const substitute = whenMissing(field);
  if (substitute === GIVE_BACK) return { step: giveBackIf(js`${slot} === GIVE_BACK`), optional: false };
  if (substitute === undefined || !builds) return { optional: true };
  // Each item gets an object of its own.
  const value =
    Object(substitute) === substitute
      ? js`interpretPart(${parserFor(program, field)}, undefined, depth)`
      : program.constant(substitute);
  return { step: js`if (${slot} === GIVE_BACK) ${slot} = ${value};`, optional: false };
}

export const objectReaders: FunctionReaders<'object' | 'record'> = {
  object: (reading, node, builds) => {
    const keys = node.fields.map(([key]) => key);
    const slots = keys.map((_, index) => js`field${index}`);
    const keepsExtras = builds && typeof node.extras !== 'string';
    const missing = node.fields.map(([, field], index) => settleMissing(reading, field, slots[index], builds));
    const members = keys.map((key, index): Member => {
      const value = slots[index];
      return { key, value, condition: missing[index].optional ? js`${value} !== GIVE_BACK` : undefined };
    });
    const member = js`let field = -1, key;
      ${matchStrings(keys, (index, length) => js`field = ${index};\nat += ${length};`)}
      if (field < 0) {
        ${[expect('"'), readOtherKey(reading, node, keepsExtras)]}
      }
      ${[SKIP_SPACE, expect(':')]}
      at++;
      switch (field) {
        ${readFields(reading, node, slots, builds)}
        default: {
          ${readExtra(reading, node, keepsExtras)}
        }
      }`;
    return js`${slots.map((slot) => js`let ${slot} = GIVE_BACK;`)}
      ${builds && node.verbatim ? js`const output = {};` : keepsExtras && js`let extras;`}
      ${eachEntry('{}', member)}
      ${missing.map(({ step }) => step)}
      ${builds && !node.verbatim && [buildObject(members), keepsExtras && ADD_EXTRAS]}
      ${builds && js`return output;`}`;
  },

  record: (reading, node, builds) => {
    // Keys that are changed can collide, and then the order of `JSON.parse` decides, which is not that of the text.
    if (!keepsInput(node.key)) return js`return ${reading.interpret(node)};`;
    const member = js`let key, element;
      ${[expect('"'), reading.read(node.key, builds ? js`key` : undefined), SKIP_SPACE, expect(':'), STEP]}
      ${reading.read(node.value, builds ? ELEMENT : undefined)}
      ${builds && js`setMember(output, key, element);`}`;
    return js`${builds && js`const output = {};`}\n${eachEntry('{}', member)}\n${builds && js`return output;`}`;
  },
};
