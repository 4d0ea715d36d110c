import type { Check } from '../../schema/checks/check.js';
import { hasIntegerCheck } from '../../schema/interpret/scalars.js';
import type { Primitive } from '../../schema/issues.js';
import type { Node, ScalarNode } from '../../schema/node.js';
import { EVERY_KEY } from '../bytes/skip.js';
import { type Code, js } from './code.js';
import type { InlineReaders, Reading } from './reading.js';
import { applyChecks, assignOrGiveBack, checkLength, checkScalar, giveBackIf } from './shared.js';
import { ADVANCE, byteOf, expect, isAt, matchStrings, skipBy, spelled } from './syntax.js';

const GIVE_UP = js`return GIVE_BACK;`;
const MAX_SPELLED_MEMBERS = 64;

/** Runs `use` with `target`, or with a variable of its own if the value is needed only for checking. */
export function withVariable({ program }: Reading, target: Code | undefined, use: (value: Code) => Code): Code {
  if (target) return use(target);
  const value = program.fresh(js`value`);
  return js`let ${value};\n${use(value)}`;
}

const readAnything = (value: Code): Code =>
  js`${assignOrGiveBack(value, js`readValue(cursor, at, depth)`)}\n${ADVANCE}`;

/** Reads one of a few fixed words, or does `otherwise`. */
export function readWords(
  reading: Reading,
  words: (boolean | null)[],
  target: Code | undefined,
  otherwise = GIVE_UP,
): Code {
  const branches = words.map((word, index) => {
    const { test, length } = spelled(String(word));
    return js`${index > 0 && js`} else `}if (${test}) {
      ${target && js`${target} = ${reading.program.constant(word)};`}
      at += ${length};`;
  });
  return js`${branches}\n} else {\n${otherwise}\n}`;
}

/** An integer beyond 2^53 may have been rounded, which only the interpreter can tell. */
function refuseUnsafe(node: ScalarNode, value: Code): Code | false {
  return node.kind === 'number' && hasIntegerCheck(node) && giveBackIf(js`!Number.isSafeInteger(${value})`);
}

function readConverted(reading: Reading, node: ScalarNode, target: Code | undefined): Code {
  return withVariable(reading, target, (value) => {
    const read =
      node.kind === 'bigint'
        ? js`${value} = readBigInt(cursor, at);\nif (${value} !== undefined) {\n${ADVANCE}\n} else {\n${readAnything(value)}\n}`
        : readAnything(value);
    return js`${[read, checkScalar(reading.program, node, value), refuseUnsafe(node, value)]}`;
  });
}

function readOneOf(reading: Reading, members: readonly Primitive[], target: Code | undefined): Code {
  const { program } = reading;
  const strings = members.length > MAX_SPELLED_MEMBERS ? [] : members.filter((member) => typeof member === 'string');
  const found = program.fresh(js`member`);
  const take = (index: number, length: number): Code =>
    js`${target && js`${target} = ${program.constant(strings[index])};`}\nat += ${length};\nbreak ${found};`;
  const lookUp = (value: Code): Code =>
    js`${readAnything(value)}\n${giveBackIf(js`!${program.constant(new Set(members))}.has(${value})`)}`;
  return js`${found}: {
    ${strings.length > 0 && matchStrings(strings, take)}
    ${withVariable(reading, target, lookUp)}
  }`;
}

function readStringValue(reading: Reading, node: Node<'string'>, target: Code | undefined): Code {
  if (!target && node.checks.length === 0) return skipBy(js`skipString(cursor, at + 1)`);
  const lengthChecks = node.checks.filter((step): step is Check<string> => 'lengths' in step);
  if (!target && lengthChecks.length === node.checks.length) {
    return withVariable(
      reading,
      target,
      (
        length,
      ) => js`${length} = measureString(cursor, at + 1, ${reading.program.constant(lengthChecks[0].inCodePoints === true)});
      ${[giveBackIf(js`${length} < 0`), ADVANCE, checkLength(lengthChecks, length)]}`,
    );
  }
  return withVariable(
    reading,
    target,
    (value) => js`${value} = readString(cursor, at + 1);
    ${[giveBackIf(js`${value} === undefined`), ADVANCE, applyChecks(reading.program, node, value)]}`,
  );
}

const STARTS_AS = {
  string: isAt('"'),
  number: js`bytes[at] >= ${byteOf('-')} && bytes[at] <= ${byteOf('9')}`,
  boolean: js`${isAt('t')} || ${isAt('f')}`,
};

/** A value that is to be coerced mostly has its type already, and is then read as fast as any other. */
function readCoerced(reading: Reading, node: Node<keyof typeof STARTS_AS>, target: Code | undefined): Code {
  return js`if (${STARTS_AS[node.kind]}) {
    ${reading.read({ ...node, coerce: false }, target)}
  } else {
    ${readConverted(reading, node, target)}
  }`;
}

export const scalarReaders: InlineReaders<ScalarNode['kind'] | 'type' | 'unknown' | 'literal' | 'enum'> = {
  string: (reading, node, target) =>
    node.coerce ? readCoerced(reading, node, target) : js`${expect('"')}\n${readStringValue(reading, node, target)}`,

  number: (reading, node, target) => {
    if (node.coerce) return readCoerced(reading, node, target);
    if (!target && node.checks.length === 0) return skipBy(js`skipNumber(bytes, at)`);
    // A variable of its own lets the engine keep the number unboxed while it is checked.
    const value = reading.program.fresh(js`number`);
    const others = { ...node, checks: node.checks.filter(({ name }) => name !== 'int') };
    return js`const ${value} = readNumber(cursor, at);
      ${refuseUnsafe(node, value) || giveBackIf(js`Number.isNaN(${value})`)}
      ${[ADVANCE, applyChecks(reading.program, others, value), target && js`${target} = ${value};`]}`;
  },

  boolean: (reading, node, target) =>
    node.coerce ? readCoerced(reading, node, target) : readWords(reading, [true, false], target),

  bigint: readConverted,
  date: readConverted,
  type: (reading, node, target) => (node.name === 'null' ? readWords(reading, [null], target) : GIVE_UP),
  unknown: (_reading, _node, target) =>
    target ? readAnything(target) : skipBy(js`skipMembers(cursor, at, depth, ${EVERY_KEY})`),
  literal: (reading, node, target) => readOneOf(reading, [node.value], target),
  enum: (reading, node, target) => readOneOf(reading, node.values, target),
};
