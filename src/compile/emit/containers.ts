// Generates the readers that gain most from code of their own: an object's literal, an array's loop, a tag's switch.
import { Body, Kind, Slot } from '../../scan/layout.js';
import { childrenOf, type Node } from '../../schema/node.js';
import type { Place } from '../plan/places.js';
import { planArray } from '../read/arrays.js';
import { addEach } from '../read/members.js';
import { planObject } from '../read/objects.js';
import { unwrapped } from '../read/wrappers.js';
import { allOf, type Code, js, listed } from './code.js';
import { chooseBy, kindAt, LEAVE_WORK, lengthAt, readValue, startAt, type Writer } from './inline.js';
import { buildObject, checkLength, giveBackIf, setKey } from './shared.js';

const SLOT = js`slot`;
const AT = js`at`;
const NEXT = js`at = words[at + ${Slot.Next}] >> 2`;

const fieldAt = (offset: number): Code => js`first + ${offset}`;
const isMissing = (offset: number): Code => js`${kindAt(fieldAt(offset))} === ${Kind.Missing}`;

function enter(kind: Kind.Object | Kind.Array): Code {
  return js`${giveBackIf(js`${kindAt(SLOT)} !== ${kind}`)}\nconst first = (${startAt(SLOT)} >> 2) + ${Body.Size};`;
}

/** Of more optional fields than this most never occur, so code for their containers waits until one does. */
const MOST_EAGER_FIELDS = 8;

function putOff(field: Node): Node {
  const node = unwrapped(field);
  const { kind } = node.kind === 'nullable' ? node.inner : node;
  return kind in BODIES ? { kind: 'lazy', resolve: () => field } : field;
}

function objectBody(writer: Writer, node: Node<'object'>, place: Place, builds: boolean): Code {
  const { program, reading } = writer;
  const { fields, strangers, addOther, keepsOrder } = planObject(reading, node, place, builds);
  const hasNoOthers = allOf([js`${lengthAt(SLOT)} === 0`, ...strangers.map(isMissing)]);
  const isSparse = fields.filter(({ isRequired }) => !isRequired).length > MOST_EAGER_FIELDS;
  const members = fields.map(({ key, node: field, place: at, offset, isRequired, ifMissing }, index) => {
    const value = js`field${index}`;
    const present = readValue(
      writer,
      isSparse && !isRequired ? putOff(field) : field,
      fieldAt(offset),
      at,
      builds && value,
    );
    const otherwise =
      ifMissing && js` else ${giveBackIf(js`(${value} = ${program.constant(ifMissing)}()) === GIVE_BACK`)}`;
    const isPresent = js`${kindAt(fieldAt(offset))} !== ${Kind.Missing}`;
    const gap = field.ifMissing && js`\nif (!(${isPresent})) ${LEAVE_WORK}`;
    const steps = isRequired ? present : js`if (${isPresent}) {\n${present}\n}${otherwise}${gap}`;
    const isSet = field.ifMissing
      ? js`${isPresent} || ${program.constant(field.ifMissing)}.fills !== false`
      : isPresent;
    return {
      key,
      value,
      offset,
      present,
      condition: ifMissing ? undefined : isSet,
      steps: js`let ${value};\n${steps}`,
    };
  });
  const output = builds ? js`output` : js`undefined`;
  const add = addOther && program.constant(addOther);
  const inOrderOfText = js`const output = {};
    for (let at = words[first - ${Body.Size - Body.Members}] >> 2; at !== 0; ${NEXT}) {
      if (${kindAt(AT)} === ${Kind.Field}) switch (${startAt(AT)}) {
        ${members.map(({ key, value, offset, present }) => js`case ${offset / Slot.Size}: {\nlet ${value};\n${present}\n${setKey(key, value)}\ncontinue;\n}`)}
      }
      ${giveBackIf(js`!${add}(slot, at, output)`)}
    }`;
  // What is cheap comes first, so that a wrong option of a union has built nothing.
  return js`${[
    enter(Kind.Object),
    fields.map(({ isRequired, offset }) => isRequired && giveBackIf(isMissing(offset))),
    node.extras === 'strict' && giveBackIf(js`!(${hasNoOthers})`),
    !keepsOrder && members.map(({ steps }) => steps),
    keepsOrder ? inOrderOfText : builds && buildObject(members),
    add &&
      !keepsOrder &&
      js`if (!(${hasNoOthers})) return ${program.constant(addEach)}(words, slot, ${add}, ${output});`,
    js`return ${output};`,
  ]}`;
}

function arrayBody(writer: Writer, node: Node<'array' | 'tuple'>, place: Place, builds: boolean): Code {
  const { items, rest, min, max } = planArray(node);
  const values = items.map((_, index) => js`element${index}`);
  const read = (element: Node, value: Code): Code =>
    js`let ${value};\n${readValue(writer, element, AT, place.element(), builds && value)}`;
  const others = (element: Node): Code => js`for (let index = ${items.length}; index < count; index++, ${NEXT}) {
    ${[read(element, js`element`), builds && js`output[index] = element;`]}
  }`;
  return js`${[
    enter(Kind.Array),
    js`const count = ${lengthAt(SLOT)};\nlet at = first;`,
    checkLength([{ lengths: [min, max] }], js`count`),
    items.map((item, index) => js`${read(item, values[index])}\n${NEXT};`),
    builds && js`const output = ${items.length > 0 ? js`[${listed(values)}]` : js`new Array(count)`};`,
    rest && others(rest),
    builds && js`return output;`,
  ]}`;
}

function taggedBody(writer: Writer, node: Node<'tagged'>, place: Place, builds: boolean): Code | undefined {
  if (place.choice) return undefined;
  const options = childrenOf(node);
  const indexes = new Map([...node.options].map(([tag, option]) => [tag, options.indexOf(option)]));
  const readers = options.map((option) => writer.program.constant(writer.reading.later(option, place, builds)));
  return js`${enter(Kind.Object)}
    switch (${chooseBy(writer, indexes, fieldAt(place.offsetOf(node.key)), place.field(node.key))}) {
      ${readers.map((reader, index) => js`case ${index}: return ${reader}.read(slot);`)}
    }
    return GIVE_BACK;`;
}

type BodyOf = (writer: Writer, node: never, place: Place, builds: boolean) => Code | undefined;

const BODIES: Record<string, BodyOf | undefined> = {
  object: objectBody,
  array: arrayBody,
  tuple: arrayBody,
  tagged: taggedBody,
};

/** The body of a function of `reading` that gives the node's reader, if its kind is generated. */
export function readerEntry(writer: Writer, node: Node, place: Place, builds: boolean): Code | undefined {
  const body = BODIES[node.kind]?.(writer, node as never, place, builds);
  return (
    body &&
    js`const { tape } = reading;
    const { bytes, words, doubles, ascii } = tape;
    return function read(slot) {
      ${body}
    };`
  );
}
