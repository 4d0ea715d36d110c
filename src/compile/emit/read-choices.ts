import { childrenOf, fieldOf, type Node } from '../../schema/node.js';
import { isExactTag, JSON_TYPES, type JsonType } from '../plan/traits.js';
import { attemptsFor } from '../plan/unions.js';
import { type Code, js, quoted } from './code.js';
import type { FunctionReaders, Reading } from './reading.js';
import { assignOrGiveBack, mergeInto } from './shared.js';
import { byteOf, expect, matchStrings } from './syntax.js';

const FIRST_CHARACTERS: Record<JsonType, string> = {
  string: '"',
  number: '-0123456789',
  boolean: 'tf',
  null: 'n',
  array: '[',
  object: '{',
};

function tryInTurn(calls: readonly Code[]): Code {
  const earlier = calls.slice(0, -1).map((call) => js`if ((output = ${call}) !== GIVE_BACK) return output;`);
  return js`${earlier}\nreturn ${calls.at(-1)};`;
}

function hasExactTags(node: Node<'tagged'>): boolean {
  return childrenOf(node).every((option) => {
    const tag = option.kind === 'object' && fieldOf(option, node.key);
    return tag && isExactTag(tag);
  });
}

/** The first tag only picks the option. That option then reads the whole object, and refuses any other tag in it. */
function readTagged(reading: Reading, node: Node<'tagged'>, builds: boolean): Code {
  if (!hasExactTags(node)) return js`return ${reading.interpret(node)};`;
  const options = childrenOf(node);
  const indexes = new Map([...node.options].map(([tag, option]) => [tag, options.indexOf(option)]));
  const strings = [...indexes.keys()].filter((tag) => typeof tag === 'string');
  return js`${expect('{')}
    const start = at;
    let option;
    at = findMember(cursor, start, depth, ${quoted(node.key)});
    if (at >= 0) {
      ${matchStrings(strings, (index) => js`option = ${indexes.get(strings[index])};`)}
    }
    option ??= ${reading.program.constant(indexes)}.get(at < 0 ? undefined : readValue(cursor, at, depth + 1));
    at = start;
    switch (option) {
      ${options.map((option, index) => js`case ${index}: return ${reading.call(option, builds)};`)}
    }
    return GIVE_BACK;`;
}

export const choiceReaders: FunctionReaders<'union' | 'tagged' | 'intersection' | 'catch'> = {
  tagged: readTagged,

  union: (reading, node, builds) => {
    const cases = JSON_TYPES.map((type) => {
      const { options, complete } = attemptsFor(node, type);
      const calls = options.map((option) => reading.call(option, builds));
      if (!complete) calls.push(reading.interpret(node));
      const labels = [...FIRST_CHARACTERS[type]].map((character) => js`case ${byteOf(character)}:`);
      return calls.length > 0 && js`${labels} {\n${tryInTurn(calls)}\n}`;
    });
    return js`let output;\nswitch (bytes[at]) {\n${cases}\n}\nreturn GIVE_BACK;`;
  },

  intersection: (reading, node) => js`let left, right;
    ${assignOrGiveBack(js`left`, reading.call(node.left, true))}
    ${assignOrGiveBack(js`right`, reading.call(node.right, true))}
    ${mergeInto(js`left`, js`left`, js`right`, js`depth`)}
    return left;`,

  // Only the interpreter knows for certain that a value is invalid.
  catch: (reading, node, builds) =>
    js`let output;\n${tryInTurn([reading.call(node.inner, builds), reading.interpret(node)])}`,
};
