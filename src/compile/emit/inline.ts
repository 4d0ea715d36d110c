// The code that reads one value within an object or an array. Common scalars stand in place, and all else is a call.
import { Kind, Slot, Tag } from '../../scan/layout.js';
import type { Check } from '../../schema/checks/check.js';
import { hasIntegerCheck } from '../../schema/interpret/scalars.js';
import type { Primitive } from '../../schema/issues.js';
import type { Node } from '../../schema/node.js';
import type { Place } from '../plan/places.js';
import type { TapeReading } from '../read/reading.js';
import { byWord, checksOfIntegers } from '../read/scalars.js';
import { automatonOf, goesByLength } from '../read/strings.js';
import { handsOn, unwrapped } from '../read/wrappers.js';
import { type Code, js } from './code.js';
import type { Program } from './program.js';
import { applyChecks, checkLength, giveBackIf } from './shared.js';

export interface Writer {
  readonly program: Program;
  readonly reading: TapeReading;
}

export const kindAt = (slot: Code): Code => js`words[${slot}]`;
export const startAt = (slot: Code): Code => js`words[${slot} + ${Slot.Start}]`;
export const lengthAt = (slot: Code): Code => js`words[${slot} + ${Slot.Length}]`;

export const LEAVE_WORK = js`reading.leavesWork = true;`;

/** Without one, the value is only checked. */
type Target = Code | false;

function readString({ program }: Writer, checks: readonly Check<string>[], slot: Code, target: Target): Code {
  const made = js`${kindAt(slot)} === ${Kind.Ascii} ? ascii(${startAt(slot)}, ${lengthAt(slot)}) : tape.string(${slot})`;
  const isPlain = js`(${kindAt(slot)} & ${Kind.Undecoded | Kind.Units}) === ${Kind.Ascii}`;
  const tests = checks.map((check) => {
    const byLength = checkLength([check], lengthAt(slot));
    if (!check.pattern && goesByLength(check)) return byLength;
    const byText = giveBackIf(js`!${program.constant(check.passes)}(${target || made})`);
    if (!check.pattern) return check.lengths ? js`if (${isPlain}) {\n${byLength}\n} else ${byText}` : byText;
    const automaton = program.constant(automatonOf(check));
    return js`if (!(${isPlain} && ${automaton}.vouchesFor(bytes, ${startAt(slot)}, ${lengthAt(slot)}))) ${byText}`;
  });
  return js`${[giveBackIf(js`${kindAt(slot)} < ${Kind.Ascii}`), target && js`${target} = ${made};`, tests]}`;
}

function readNumber({ program }: Writer, node: Node<'number'>, slot: Code, target: Target): Code {
  if (!target && node.checks.length === 0) return giveBackIf(js`(${kindAt(slot)} & ~3) !== ${Kind.Integer}`);
  // Variables of their own let the engine keep each form unboxed while it is checked.
  const [integer, number] = [js`integer`, js`number`];
  const isRounded = js`Number.isInteger(number) && !Number.isSafeInteger(number)`;
  return js`if (${kindAt(slot)} === ${Kind.Integer}) {
    const integer = ${startAt(slot)};
    ${[applyChecks(program, checksOfIntegers(node), integer), target && js`${target} = integer;`]}
  } else {
    let number;
    if (${kindAt(slot)} === ${Kind.Double}) number = doubles[(${slot} + ${Slot.Start}) >> 1];
    else if (${kindAt(slot)} === ${Kind.Spelled}) number = +tape.spelling(${slot});
    else return GIVE_BACK;
    ${hasIntegerCheck(node) && js`if (${isRounded}) return reading.doubt();`}
    ${[applyChecks(program, node.checks, number), target && js`${target} = number;`]}
  }`;
}

/** An expression for what `choices` has for the slot's value, or `undefined`. */
export function chooseBy(
  { program }: Writer,
  choices: ReadonlyMap<Primitive, unknown>,
  slot: Code,
  place: Place,
): Code {
  const byValue = js`${program.constant(choices)}.get(tape.value(${slot}))`;
  const table = byWord(choices, place);
  return table.length > 1
    ? js`(${program.constant(table)}[${kindAt(slot)} >> ${Tag.NumberShift}] ?? ${byValue})`
    : byValue;
}

/** Statements that leave the output in `target`, or give back. */
export function readValue(writer: Writer, node: Node, slot: Code, place: Place, target: Target): Code {
  return js`${[handsOn(node) && LEAVE_WORK, readBare(writer, unwrapped(node), slot, place, target)]}`;
}

function readBare(writer: Writer, node: Node, slot: Code, place: Place, target: Target): Code {
  const { program, reading } = writer;
  const take = (call: Code, refusal = js`GIVE_BACK`): Code =>
    giveBackIf(js`${target ? js`(${target} = ${call})` : call} === ${refusal}`);
  const words = node.kind === 'literal' ? [node.value] : node.kind === 'enum' ? node.values : undefined;
  if (words?.every((word) => typeof word === 'string')) {
    return take(chooseBy(writer, new Map(words.map((word) => [word, word])), slot, place), js`undefined`);
  }
  if ('coerce' in node && !node.coerce) {
    if (node.kind === 'number') return readNumber(writer, node, slot, target);
    if (node.kind === 'string' && node.checks.every((step) => 'passes' in step)) {
      return readString(writer, node.checks, slot, target);
    }
    if (node.kind === 'boolean') {
      return js`${giveBackIf(js`(${kindAt(slot)} | 1) !== ${Kind.True}`)}
        ${target && js`${target} = ${kindAt(slot)} === ${Kind.True};`}`;
    }
  }
  if (node.kind === 'nullable') {
    return js`if (${kindAt(slot)} !== ${Kind.Null}) {
      ${readValue(writer, node.inner, slot, place, target)}
    }${target && js` else ${target} = null;`}`;
  }
  const builds = target !== false;
  if (node.kind === 'lazy')
    return take(js`${program.constant(reading.later(node.resolve(), place, builds))}.read(${slot})`);
  return take(js`${program.constant(reading.of(node, place, builds))}(${slot})`);
}
