// Generates the builder, which checks an item's slots and makes its value. It never reports: it gives back.
import { Item, Kind as SlotKind, Want } from '../../scan/layout.js';
import { descriptionOf, type Kind, type Node } from '../../schema/node.js';
import { contains } from '../plan/graph.js';
import { MAX_PASSES } from '../plan/passes.js';
import type { Place } from '../plan/places.js';
import { isCertain, jsonTypesOf, needsDigits, readsSpelling } from '../plan/traits.js';
import { arrayBuilders } from './build-arrays.js';
import { choiceBuilders } from './build-choices.js';
import { objectBuilders } from './build-objects.js';
import { scalarBuilders } from './build-scalars.js';
import {
  type Building,
  type FunctionBuilders,
  type InlineBuilders,
  kindAt,
  SLOT,
  type Source,
  valueAt,
  withVariable,
} from './building.js';
import { type Code, js } from './code.js';
import type { Program } from './program.js';
import { assignOrGiveBack, freeze, giveBackIf, parserFor } from './shared.js';
import { validate } from './validator.js';

const BUILD = js`build`;
const CHECK = js`check`;

function take(call: Code, target: Code | undefined): Code {
  return target ? assignOrGiveBack(target, call) : giveBackIf(js`${call} === GIVE_BACK`);
}

const INLINE: Partial<InlineBuilders<Kind>> = {
  ...scalarBuilders,
  // JSON has no `undefined`, so these two matter only for a missing key.
  optional: (building, node, source, target) => building.build(node.inner, source, target),
  default: (building, node, source, target) => building.build(node.inner, source, target),
  nullable: (building, node, source, target) => js`if (${kindAt(source.slot)} !== ${SlotKind.Null}) {
    ${building.build(node.inner, source, target)}
  }${target && js` else ${target} = null;`}`,
  readonly: (building, node, source, target) =>
    js`${building.build(node.inner, source, target)}\n${target && freeze(target)}`,
  lazy: (building, node, source, target) => take(building.call(node.resolve(), source, target !== undefined), target),
  step: (building, node, source, target) =>
    withVariable(
      building,
      target,
      (value) => js`${value} = ${valueAt(source)};\n${validate(building.program, node, value)}`,
    ),
  keywords: (building, node, source, target) =>
    node.shortcut ? building.build(node.shortcut, source, target) : take(building.interpret(node, source), target),
  foreign: (building, node, source, target) => building.build(descriptionOf(node) as Node, source, target),
  pipe: (building, node, source, target) => {
    // The validator of values cannot see how a number was written.
    if (needsDigits(node.to) && jsonTypesOf(node.from).some((type) => type !== 'string')) {
      return take(building.interpret(node, source), target);
    }
    const both = (value: Code): Code =>
      js`${building.build(node.from, source, value)}\n${validate(building.program, node.to, value)}`;
    return withVariable(building, target, both);
  },
};

const FUNCTIONS: Partial<FunctionBuilders<Kind>> = { ...objectBuilders, ...arrayBuilders, ...choiceBuilders };

class Builder implements Building {
  /** For each place, the families of its functions that check and that build. */
  readonly #families = new Map<Place, [Code, Code]>();

  constructor(readonly program: Program) {}

  build(node: Node, source: Source, target: Code | undefined): Code {
    const inline = INLINE[node.kind] as InlineBuilders<'lazy'>['lazy'] | undefined;
    if (inline) return inline(this, node as Node<'lazy'>, source, target);
    return take(this.call(node, source, target !== undefined), target);
  }

  call(node: Node, { slot, place }: Source, builds: boolean): Code {
    const families = this.#families.get(place) ?? [js`${CHECK}`, js`${BUILD}`];
    this.#families.set(place, families);
    const write = (name: Code): Code => js`function ${name}(slot, depth) {\n${this.#body(node, place, builds)}\n}`;
    return js`${this.program.declare(families[Number(builds)], node, write)}(${slot}, depth)`;
  }

  interpret(node: Node, source: Source): Code {
    if (contains(node, readsSpelling)) source.place.want(Want.Spelling);
    return js`interpretPart(${parserFor(this.program, node)}, ${valueAt(source)}, depth, digitsAt(tape, ${source.slot}))`;
  }

  #body(node: Node, place: Place, builds: boolean): Code {
    const source = { slot: SLOT, place };
    if (node.kind in INLINE)
      return js`let output;\n${this.build(node, source, builds ? js`output` : undefined)}\nreturn output;`;
    const body = FUNCTIONS[node.kind] as FunctionBuilders<'union'>['union'] | undefined;
    return body ? body(this, node as Node<'union'>, place, builds) : js`return ${this.interpret(node, source)};`;
  }
}

/**
 * The body of a function of `tape` that gives the builder. That takes an item's slot, and gives its value, GIVE_BACK or,
 * if the item is certain to be invalid, INVALID. Unless it `builds`, it only checks the item.
 */
export function builderEntry(program: Program, node: Node, place: Place, builds: boolean): Code {
  // What is caught is a full stack, a value too deep for the validator, or the doubt of another library's description.
  return js`const { bytes, words, doubles, ascii } = tape;
  let isInDoubt = false;
  let allowance = 0;
  function doubt() {
    isInDoubt = true;
    return GIVE_BACK;
  }
  return function buildItem(slot) {
    const depth = 0;
    isInDoubt = false;
    allowance = ${MAX_PASSES} * (words[slot + ${Item.End}] - words[slot + ${Item.Start}]);
    try {
      const output = ${new Builder(program).call(node, { slot: SLOT, place }, builds)};
      return isInDoubt ? GIVE_BACK : ${isCertain(node) && js`output === GIVE_BACK ? INVALID : `}output;
    } catch {
      return GIVE_BACK;
    }
  };`;
}
