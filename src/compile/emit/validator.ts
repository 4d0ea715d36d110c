// Generates the validator of plain values. Each piece checks the variable `value` and leaves the output in it.
// A refusal here is certain, so unions and `catch` can rely on it.
import { Limit } from '../../scan/layout.js';
import { memberReader } from '../../schema/interpret/objects.js';
import { type Kind, type Node, PASSTHROUGH, REFUSED } from '../../schema/node.js';
import { isInheritedName, typeName } from '../../schema/values.js';
import { backtracksTooMuch } from '../plan/passes.js';
import { isRequired } from '../plan/traits.js';
import { candidatesFor } from '../plan/unions.js';
import { type Code, js, quoted } from './code.js';
import type { Program } from './program.js';
import {
  assignOrGiveBack,
  buildObject,
  checkLength,
  checkScalar,
  freeze,
  giveBackIf,
  type Member,
  mergeInto,
  parserFor,
} from './shared.js';

type Inline<K extends Kind> = (program: Program, node: Node<K>, value: Code) => Code;
type Body<K extends Kind> = (program: Program, node: Node<K>) => Code;

const VALIDATE = js`validate`;
const INPUT = js`input`;
const ELEMENT = js`element`;
const ENTER = js`if (++depth > ${Limit.Depth}) throw new TooDeep();`;
const IS_PLAIN = js`input?.constructor === Object && input.then === undefined && !Array.isArray(input)`;
const EXPECT_OBJECT = giveBackIf(js`!(${IS_PLAIN}) && !isMembers(input)`);

const INLINE: { [K in Kind]?: Inline<K> } = {
  string: checkScalar,
  number: checkScalar,
  bigint: checkScalar,
  boolean: checkScalar,
  date: checkScalar,
  numberText: (_program, _node, value) =>
    js`${giveBackIf(js`typeof ${value} !== 'number' || Number.isNaN(${value})`)}\n${value} = String(${value});`,
  unknown: (_program, node, value) => js`${node.defined && giveBackIf(js`${value} === undefined`)}`,
  keywords: (program, { shortcut, passes }, value) => {
    const refused = js`(${value} === undefined || !${program.constant(passes)}(${value}, depth))`;
    return giveBackIf(shortcut ? js`${call(program, shortcut, value)} === GIVE_BACK && ${refused}` : refused);
  },
  type: (program, { name }, value) =>
    giveBackIf(js`${program.constant(typeName)}(${value}) !== ${quoted(name === 'void' ? 'undefined' : name)}`),
  literal: (program, node, value) => giveBackIf(js`${value} !== ${program.constant(node.value)}`),
  enum: (program, node, value) => giveBackIf(js`!${program.constant(new Set(node.values))}.has(${value})`),
  optional: (program, node, value) => js`if (${value} !== undefined) {\n${validate(program, node.inner, value)}\n}`,
  nullable: (program, node, value) => js`if (${value} !== null) {\n${validate(program, node.inner, value)}\n}`,
  readonly: (program, node, value) => js`${validate(program, node.inner, value)}\n${freeze(value)}`,
  default: (program, node, value) => js`if (${value} === undefined) ${value} = ${program.constant(node.fallback)};
    ${validate(program, node.inner, value)}`,
  catch: (program, node, value) => js`${value} = ${call(program, node.inner, value)};
    if (${value} === GIVE_BACK) ${value} = ${program.constant(node.fallback)};`,
  step: (program, node, value) => js`${value} = ${program.constant(node.apply)}(${value});
    ${giveBackIf(js`${value} === ${program.constant(REFUSED)}`)}`,
  pipe: (program, node, value) => js`${validate(program, node.from, value)}\n${validate(program, node.to, value)}`,
};

function extraMembers(program: Program, { fields, extras, verbatim }: Node<'object'>): Code {
  if (extras === 'strip' || (verbatim && extras !== 'strict' && extras.kind === 'unknown')) return js``;
  const keep = js`${extras === PASSTHROUGH && js`if (element !== undefined) `}setMember(output, key, element);`;
  return js`for (const key in input) {
    ${fields.length > 0 && js`switch (key) {\n${fields.map(([key]) => js`case ${quoted(key)}:`)}\ncontinue;\n}`}
    ${
      extras === 'strict'
        ? js`return GIVE_BACK;`
        : js`let element = input[key];\n${validate(program, extras, ELEMENT)}\n${!verbatim && keep}`
    }
  }`;
}

function objectBody(program: Program, node: Node<'object'>): Code {
  const members: Member[] = [];
  const steps = node.fields.map(([key, field]) => {
    const value = program.fresh(js`field`);
    const inherited = isInheritedName(key);
    const present = inherited ? js`Object.hasOwn(input, ${quoted(key)})` : js`${quoted(key)} in input`;
    members.push({ key, value, condition: isRequired(field) ? undefined : js`${value} !== undefined || ${present}` });
    return js`let ${value} = ${inherited && js`!${present} ? undefined : `}input[${quoted(key)}];
      ${validate(program, field, value)}`;
  });
  const output = node.verbatim ? js`const output = input;` : buildObject(members);
  return js`${[EXPECT_OBJECT, ENTER, steps, output, extraMembers(program, node)]}\nreturn output;`;
}

function elementsFrom(program: Program, first: number, element: Node): Code {
  return js`for (let index = ${first}; index < input.length; index++) {
    let element = input[index];
    ${validate(program, element, ELEMENT)}
    output[index] = element;
  }`;
}

const BODIES: { [K in Kind]?: Body<K> } = {
  object: objectBody,

  array: (program, node) => js`${giveBackIf(js`!Array.isArray(input)`)}
    ${[ENTER, checkLength(node.checks, js`input.length`)]}
    const output = new Array(input.length);
    ${elementsFrom(program, 0, node.element)}
    return output;`,

  tuple: (program, { items, rest }) => {
    const steps = items.map((item, index) => [
      js`element = input[${index}];`,
      validate(program, item, ELEMENT),
      js`output.push(element);`,
    ]);
    return js`${giveBackIf(js`!Array.isArray(input) || input.length ${rest ? js`<` : js`!==`} ${items.length}`)}
      ${ENTER}
      const output = [];
      let element;
      ${[steps, rest && elementsFrom(program, items.length, rest)]}
      return output;`;
  },

  record: (program, node) => js`${[EXPECT_OBJECT, ENTER]}
    const output = {};
    for (let key in input) {
      let element = input[key];
      ${[validate(program, node.key, js`key`), validate(program, node.value, ELEMENT)]}
      setMember(output, key, element);
    }
    return output;`,

  tagged: (program, node) => {
    const cases = [...node.options].map(
      ([tag, option]) => js`case ${program.constant(tag)}: return ${call(program, option, INPUT)};`,
    );
    const tag = isInheritedName(node.key)
      ? js`${program.constant(memberReader(node.key))}(input)`
      : js`input[${quoted(node.key)}]`;
    return js`${EXPECT_OBJECT}\nswitch (${tag}) {\n${cases}\n}\nreturn GIVE_BACK;`;
  },

  union: (program, node) => {
    const [forObjects, ...others] = candidatesFor(node, 'object');
    const byTag = forObjects?.kind === 'tagged' && others.length === 0;
    const attempts = node.options.map(
      (option) => js`if ((output = ${call(program, option, INPUT)}) !== GIVE_BACK) return output;`,
    );
    return js`${byTag && js`if (isMembers(input)) return ${call(program, forObjects, INPUT)};`}
      let output;
      ${attempts}
      return GIVE_BACK;`;
  },

  intersection: (program, node) => js`let left, right;
    ${assignOrGiveBack(js`left`, call(program, node.left, INPUT))}
    ${assignOrGiveBack(js`right`, call(program, node.right, INPUT))}
    ${mergeInto(INPUT, js`left`, js`right`, js`depth`)}
    return input;`,

  lazy: (program, node) => js`return ${call(program, node.resolve(), INPUT)};`,
};

function call(program: Program, node: Node, value: Code): Code {
  const name = program.declare(VALIDATE, node, (name) => {
    const body = backtracksTooMuch(node) ? undefined : (BODIES[node.kind] as Body<Kind> | undefined);
    return js`function ${name}(input, depth) {
      ${body ? body(program, node) : js`${validate(program, node, INPUT)}\nreturn input;`}
    }`;
  });
  return js`${name}(${value}, depth)`;
}

function validate(program: Program, node: Node, value: Code): Code {
  if (!backtracksTooMuch(node)) {
    const inline = INLINE[node.kind] as Inline<Kind> | undefined;
    if (inline) return inline(program, node, value);
    if (node.kind in BODIES) return assignOrGiveBack(value, call(program, node, value));
  }
  return assignOrGiveBack(value, js`interpretPart(${parserFor(program, node)}, ${value}, depth)`);
}

/** The body of a function that gives a function from a value to its output, or to GIVE_BACK. */
export function validatorEntry(program: Program, node: Node): Code {
  return js`return function validate(input) {
    const depth = 0;
    try {
      return ${call(program, node, INPUT)};
    } catch {
      return GIVE_BACK;
    }
  };`;
}
