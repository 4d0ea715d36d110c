import { Body, Kind, Slot, Want } from '../../scan/layout.js';
import { GIVE_BACK } from '../../schema/acceleration.js';
import { fieldOf, type Node } from '../../schema/node.js';
import type { Place } from '../plan/places.js';
import { keepsInput, UNDECIDED, whenMissing } from '../plan/traits.js';
import { stringAt } from './build-scalars.js';
import {
  type Building,
  DOUBT,
  enter,
  type FunctionBuilders,
  fieldAt,
  kindAt,
  lengthAt,
  nextAfter,
  SLOT,
  type Source,
  startAt,
} from './building.js';
import { type Code, js, quoted } from './code.js';
import { assignOrGiveBack, buildObject, giveBackIf, type Member, parserFor, setKey } from './shared.js';
import { validate } from './validator.js';

const MEMBER = js`member`;
const KEY = js`key`;
const ELEMENT = js`element`;

const isMissing = ({ slot }: Source): Code => js`${kindAt(slot)} === ${Kind.Missing}`;
const isPresent = ({ slot }: Source): Code => js`${kindAt(slot)} !== ${Kind.Missing}`;

/** Whether the node's own test of the slot's kind does that. */
function refusesMissing(node: Node): boolean {
  return 'coerce' in node ? !node.coerce : node.kind === 'object' || node.kind === 'array';
}

interface BuiltField extends Member {
  /** Refuses an object that lacks the field. */
  readonly require?: Code | false;
  readonly steps: Code;
}

function buildField(building: Building, key: string, node: Node, place: Place, builds: boolean): BuiltField {
  const { program } = building;
  const source = fieldAt(place, key);
  const value = program.fresh(js`field`);
  const declare = builds && js`let ${value};`;
  const present = building.build(node, source, builds ? value : undefined);
  const substitute = whenMissing(node);
  if (substitute === GIVE_BACK) {
    return {
      key,
      value,
      require: (place.isMerged || !refusesMissing(node)) && giveBackIf(isMissing(source)),
      steps: js`${[declare, present]}`,
    };
  }
  if (substitute === UNDECIDED) {
    return { key, value, steps: js`${[js`if (${isMissing(source)}) return ${DOUBT};`, declare, present]}` };
  }
  const steps = js`${declare}\nif (${isPresent(source)}) {\n${present}\n}`;
  if (substitute === undefined || !builds) return { key, value, condition: isPresent(source), steps };
  // Each item gets an object of its own.
  const absent =
    Object(substitute) === substitute
      ? js`interpretPart(${parserFor(program, node)}, undefined, depth)`
      : program.constant(substitute);
  return { key, value, steps: js`${steps} else ${value} = ${absent};` };
}

/** What is done with the members that are not the node's own fields. */
interface Others {
  /** Set unless any key will do. */
  readonly key?: Node | undefined;
  readonly value: Node;
}

/** Goes through the members in the order of the text. `own` has the code for the keys that are dealt with already. */
function eachMember(building: Building, place: Place, own: Map<string, Code>, others: Others, builds: boolean): Code {
  const extras = place.extras();
  const needsKey = builds || others.key !== undefined;
  const checkKey = others.key && validate(building.program, others.key, KEY);
  const keep = builds && js`setMember(output, key, element);`;
  const fields = [...place.keys].map(([key, number]) => {
    const steps = own.get(key) ?? [
      js`key = ${quoted(key)};`,
      checkKey,
      assignOrGiveBack(ELEMENT, building.call(others.value, fieldAt(place, key), builds)),
      keep,
    ];
    return js`case ${number}: {\n${steps}\ncontinue;\n}`;
  });
  const value = { slot: js`member + ${Slot.Size}`, place: extras.value };
  // A later member of the same key would replace a refused one.
  return js`for (let member = words[first - ${Body.Size - Body.Members}] >> 2; member !== 0; member = ${nextAfter(MEMBER)}) {
    let key, element;
    ${fields.length > 0 && js`if (${kindAt(MEMBER)} === ${Kind.Field}) switch (${startAt(MEMBER)}) {\n${fields}\n}`}
    ${[needsKey && js`key = ${stringAt({ slot: MEMBER, place: extras.key })};`, checkKey]}
    element = ${building.call(others.value, value, builds)};
    if (element === GIVE_BACK) return tape.repeatsKey(slot) ? ${DOUBT} : GIVE_BACK;
    ${keep}
  }`;
}

function refuseOthers(node: Node<'object'>, place: Place): Code {
  const others = [...place.keys.keys()].filter((key) => !fieldOf(node, key));
  return js`${giveBackIf(js`${lengthAt(SLOT)} !== 0`)}\n${others.map((key) => giveBackIf(isPresent(fieldAt(place, key))))}`;
}

export const objectBuilders: FunctionBuilders<'object' | 'record'> = {
  object: (building, node, place, builds) => {
    const { extras, verbatim } = node;
    place.want(Want.Fields);
    const fields = node.fields.map(([key, field]) => buildField(building, key, field, place, builds));
    const keepsOrder = builds && verbatim;
    const value: Node = typeof extras === 'string' ? { kind: 'type', name: 'never' } : extras;
    const hasOthers = typeof extras !== 'string' && (builds || extras.kind !== 'unknown');
    const own = new Map(fields.map(({ key, value }) => [key, js`${keepsOrder && setKey(key, value)}`]));
    // What is cheap comes first, so that a wrong option of a union has built nothing.
    return js`${[enter(Kind.Object), fields.map(({ require }) => require), extras === 'strict' && refuseOthers(node, place)]}
      ${fields.map(({ steps }) => steps)}
      ${builds && (verbatim ? js`const output = {};` : buildObject(fields))}
      ${(keepsOrder || hasOthers) && eachMember(building, place, own, { value }, builds)}
      ${builds && js`return output;`}`;
  },

  record: (building, node, place, builds) => {
    // Keys that are changed can collide, and then the order of `JSON.parse` decides, which is not that of the text.
    if (!keepsInput(node.key)) return js`return ${building.interpret(node, { slot: SLOT, place })};`;
    place.want(Want.Fields);
    const takesAnyKey = node.key.kind === 'string' && node.key.checks.length === 0;
    return js`${enter(Kind.Object)}
      ${builds && js`const output = {};`}
      ${eachMember(building, place, new Map(), { key: takesAnyKey ? undefined : node.key, value: node.value }, builds)}
      ${builds && js`return output;`}`;
  },
};
