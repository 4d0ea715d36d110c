// Pieces that the builder and the validator of values have in common.
import type { Check, CheckOrRewrite, Sized } from '../../schema/checks/check.js';
import { parserOf } from '../../schema/interpret/interpreter.js';
import { conversionOf } from '../../schema/interpret/scalars.js';
import type { Node, ScalarNode } from '../../schema/node.js';
import { isInheritedName } from '../../schema/values.js';
import { type Code, js, listed, quoted } from './code.js';
import type { Program } from './program.js';

export const giveBackIf = (condition: Code): Code => js`if (${condition}) return GIVE_BACK;`;

/** Assigns the result of a call that may give back. */
export const assignOrGiveBack = (target: Code, call: Code): Code =>
  js`${target} = ${call};\n${giveBackIf(js`${target} === GIVE_BACK`)}`;

export const parserFor = (program: Program, node: Node): Code => program.constant(parserOf(node));

export function checkLength(checks: readonly Pick<Check<Sized>, 'lengths'>[], length: Code): Code {
  const tests = checks.flatMap(({ lengths: [min, max] = [0, Number.POSITIVE_INFINITY] }) => [
    min > 0 && giveBackIf(js`${length} < ${min}`),
    max !== Number.POSITIVE_INFINITY && giveBackIf(js`${length} > ${max}`),
  ]);
  return js`${tests}`;
}

/** Calls the very functions that the interpreter calls; the engine inlines them. */
export function applyChecks(program: Program, checks: ScalarNode['checks'], value: Code): Code {
  const steps = (checks as readonly CheckOrRewrite<never>[]).map((step) => {
    if ('rewrite' in step) return js`${value} = ${program.constant(step.rewrite)}(${value});`;
    if (step.lengths && !step.inCodePoints) return checkLength([step], js`${value}.length`);
    return giveBackIf(js`!${program.constant(step.passes)}(${value})`);
  });
  return js`${steps}`;
}

/** Coerces if the schema says so, checks the type, and applies the checks. */
export function checkScalar(program: Program, node: ScalarNode, value: Code): Code {
  const kind = quoted(node.kind);
  const type =
    node.kind === 'date'
      ? js`${giveBackIf(js`!(${value} instanceof Date) || Number.isNaN(${value}.getTime())`)}
          ${value} = new Date(${value}.getTime());`
      : giveBackIf(js`typeof ${value} !== ${kind}${node.kind === 'number' && js` || Number.isNaN(${value})`}`);
  return js`${node.coerce && js`${value} = ${program.constant(conversionOf(node))}(${value});`}
    ${type}
    ${applyChecks(program, node.checks, value)}`;
}

export function mergeInto(target: Code, left: Code, right: Code, depth: Code): Code {
  return js`${target} = merge(${left}, ${right}, ${depth});\n${giveBackIf(js`${target} === CONFLICT`)}`;
}

export const freeze = (value: Code): Code => js`if (!ArrayBuffer.isView(${value})) Object.freeze(${value});`;

export interface Member {
  key: string;
  value: Code;
  /** When the key is set, if not always. */
  condition?: Code | undefined;
}

export function setKey(key: string, value: Code): Code {
  return isInheritedName(key)
    ? js`defineMember(output, ${quoted(key)}, ${value});`
    : js`output[${quoted(key)}] = ${value};`;
}

/** Declares `output`: one literal as far as the keys are certain, since that is much the fastest way to make an object. */
export function buildObject(members: readonly Member[]): Code {
  const firstOptional = members.findIndex(({ condition }) => condition);
  const certain = firstOptional < 0 ? members.length : firstOptional;
  const literal = members
    .slice(0, certain)
    // Only as a computed key is `__proto__` an ordinary one.
    .map(({ key, value }) => (key === '__proto__' ? js`[${quoted(key)}]: ${value}` : js`${quoted(key)}: ${value}`));
  const later = members
    .slice(certain)
    .map(({ key, value, condition }) => js`${condition && js`if (${condition}) `}${setKey(key, value)}`);
  return js`const output = { ${listed(literal)} };\n${later}`;
}
