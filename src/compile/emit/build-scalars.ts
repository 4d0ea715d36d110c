import { Kind, Slot, Tag, Want } from '../../scan/layout.js';
import type { Check } from '../../schema/checks/check.js';
import { hasIntegerCheck } from '../../schema/interpret/scalars.js';
import type { Primitive } from '../../schema/issues.js';
import type { Node, ScalarNode } from '../../schema/node.js';
import { Automaton } from '../patterns/automaton.js';
import {
  type Building,
  DOUBT,
  type InlineBuilders,
  kindAt,
  lengthAt,
  type Source,
  startAt,
  valueAt,
  withVariable,
} from './building.js';
import { type Code, js } from './code.js';
import { applyChecks, checkLength, checkScalar, giveBackIf } from './shared.js';

type Target = Code | undefined;

const HAS_TYPE = {
  string: (slot: Code): Code => js`${kindAt(slot)} >= ${Kind.Ascii}`,
  number: (slot: Code): Code => js`(${kindAt(slot)} & ~3) === ${Kind.Integer}`,
  boolean: (slot: Code): Code => js`(${kindAt(slot)} | 1) === ${Kind.True}`,
};

export function stringAt({ slot, place }: Source): Code {
  place.want(Want.Text | Want.Repeats);
  return js`${kindAt(slot)} === ${Kind.Ascii} ? ascii(${startAt(slot)}, ${lengthAt(slot)}) : tape.string(${slot})`;
}

/** Goes by the slot where it can, so that a string which is not kept is seldom made. `text` is an expression for it. */
function checkString({ program }: Building, check: Check<string>, { slot, place }: Source, text: () => Code): Code {
  const isPlain = js`(${kindAt(slot)} & ${Kind.Undecoded | Kind.Units}) === ${Kind.Ascii}`;
  const passes = (): Code => giveBackIf(js`!${program.constant(check.passes)}(${text()})`);
  if (check.pattern) {
    const vouches = js`${program.constant(new Automaton(check.pattern))}.vouchesFor(bytes, ${startAt(slot)}, ${lengthAt(slot)})`;
    return js`if (!(${isPlain} && ${vouches})) {\n${passes()}\n}`;
  }
  if (!check.lengths) return passes();
  const byLength = checkLength([check], lengthAt(slot));
  const [min, max] = check.lengths;
  if (min <= 1 && max === Number.POSITIVE_INFINITY) return byLength;
  place.want(Want.Text);
  return check.inCodePoints ? js`if (${isPlain}) {\n${byLength}\n} else {\n${passes()}\n}` : byLength;
}

function buildString(building: Building, node: Node<'string'>, source: Source, target: Target): Code {
  const checks = node.checks.filter((step) => 'passes' in step);
  if (checks.length < node.checks.length) {
    const rewrite = (value: Code): Code =>
      js`${value} = ${stringAt(source)};\n${applyChecks(building.program, node, value)}`;
    return withVariable(building, target, rewrite);
  }
  const text = (): Code => target ?? stringAt(source);
  return js`${target && js`${target} = ${stringAt(source)};`}\n${checks.map((check) => checkString(building, check, source, text))}`;
}

function buildNumber({ program }: Building, node: Node<'number'>, { slot, place }: Source, target: Target): Code {
  if (!target && node.checks.length === 0) return giveBackIf(js`!(${HAS_TYPE.number(slot)})`);
  place.want(Want.Number);
  // Variables of their own let the engine keep each form unboxed while it is checked.
  const [integer, number] = [program.fresh(js`integer`), program.fresh(js`number`)];
  const others = { ...node, checks: node.checks.filter(({ name }) => name !== 'int') };
  // An integer beyond 2^53 may have been rounded, which only the interpreter can tell.
  const checkInteger = js`if (!Number.isSafeInteger(${number})) return Number.isInteger(${number}) ? ${DOUBT} : GIVE_BACK;`;
  return js`if (${kindAt(slot)} === ${Kind.Integer}) {
    const ${integer} = ${startAt(slot)};
    ${[applyChecks(program, others, integer), target && js`${target} = ${integer};`]}
  } else {
    let ${number};
    if (${kindAt(slot)} === ${Kind.Double}) ${number} = doubles[(${slot} + ${Slot.Start}) >> 1];
    else if (${kindAt(slot)} === ${Kind.Spelled}) ${number} = +tape.spelling(${slot});
    else return GIVE_BACK;
    ${[hasIntegerCheck(node) && checkInteger, applyChecks(program, others, number), target && js`${target} = ${number};`]}
  }`;
}

function buildConverted(building: Building, node: ScalarNode, source: Source, target: Target): Code {
  if (node.kind === 'bigint') source.place.want(Want.Spelling);
  const input = node.kind === 'bigint' ? js`exactInteger(tape, ${source.slot}) ?? ${valueAt(source)}` : valueAt(source);
  return withVariable(
    building,
    target,
    (value) => js`${value} = ${input};\n${checkScalar(building.program, node, value)}`,
  );
}

/** A value that is to be coerced mostly has its type already, and is then as fast as any other. */
function buildCoerced(building: Building, node: Node<keyof typeof HAS_TYPE>, source: Source, target: Target): Code {
  return js`if (${HAS_TYPE[node.kind](source.slot)}) {
    ${building.build({ ...node, coerce: false }, source, target)}
  } else {
    ${buildConverted(building, node, source, target)}
  }`;
}

/** An expression for what `choices` has for the slot's value, or `undefined`. A plain string is not made for that. */
export function chooseBy({ program }: Building, choices: ReadonlyMap<Primitive, unknown>, source: Source): Code {
  const { slot, place } = source;
  const words = [...choices.keys()].flatMap((key) =>
    typeof key === 'string' ? [[place.wordFor(key), key] as const] : [],
  );
  const byWord: unknown[] = Array.from({ length: place.shape.words.size + 1 });
  for (const [word, key] of words) if (word > 0) byWord[word] = choices.get(key);
  const byValue = js`${program.constant(choices)}.get(${valueAt(source)})`;
  if (words.length === 0) return byValue;
  return js`(${program.constant(byWord)}[${kindAt(slot)} >> ${Tag.NumberShift}] ?? ${byValue})`;
}

function buildOneOf(building: Building, members: readonly Primitive[], source: Source, target: Target): Code {
  return withVariable(building, target, (value) => {
    if (members.every((member) => typeof member === 'string')) {
      const itself = new Map(members.map((member) => [member, member]));
      return js`${value} = ${chooseBy(building, itself, source)};\n${giveBackIf(js`${value} === undefined`)}`;
    }
    // Not the member itself, since -0 is the member 0 and must stay -0.
    const isMember = js`${building.program.constant(new Set(members))}.has(${value})`;
    return js`${value} = ${valueAt(source)};\n${giveBackIf(js`!${isMember}`)}`;
  });
}

export const scalarBuilders: InlineBuilders<
  ScalarNode['kind'] | 'numberText' | 'type' | 'unknown' | 'literal' | 'enum'
> = {
  string: (building, node, source, target) =>
    node.coerce
      ? buildCoerced(building, node, source, target)
      : js`${giveBackIf(js`${kindAt(source.slot)} < ${Kind.Ascii}`)}\n${buildString(building, node, source, target)}`,

  number: (building, node, source, target) =>
    (node.coerce ? buildCoerced : buildNumber)(building, node, source, target),

  boolean: (building, node, source, target) =>
    node.coerce
      ? buildCoerced(building, node, source, target)
      : js`${giveBackIf(js`!(${HAS_TYPE.boolean(source.slot)})`)}
        ${target && js`${target} = ${kindAt(source.slot)} === ${Kind.True};`}`,

  numberText: (_building, _node, { slot, place }, target) => {
    if (!target) return giveBackIf(js`!(${HAS_TYPE.number(slot)})`);
    place.want(Want.Spelling);
    return js`${giveBackIf(js`${kindAt(slot)} !== ${Kind.Spelled}`)}\n${target} = tape.spelling(${slot});`;
  },

  bigint: buildConverted,
  date: buildConverted,
  type: (_building, node, { slot }, target) =>
    node.name === 'null'
      ? js`${giveBackIf(js`${kindAt(slot)} !== ${Kind.Null}`)}\n${target && js`${target} = null;`}`
      : js`return GIVE_BACK;`,
  unknown: (_building, _node, source, target) => js`${target && js`${target} = ${valueAt(source)};`}`,
  literal: (building, node, source, target) => buildOneOf(building, [node.value], source, target),
  enum: (building, node, source, target) => buildOneOf(building, node.values, source, target),
};
