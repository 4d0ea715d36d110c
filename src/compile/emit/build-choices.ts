import { Kind } from '../../scan/layout.js';
import { childrenOf, type Node } from '../../schema/node.js';
import { backtracksTooMuch } from '../plan/passes.js';
import { isCertain, jsonTypesOf } from '../plan/traits.js';
import { candidatesFor } from '../plan/unions.js';
import { chooseBy } from './build-scalars.js';
import { type Building, DOUBT, enter, type FunctionBuilders, fieldAt, kindAt, SLOT, type Source } from './building.js';
import { type Code, js } from './code.js';
import { assignOrGiveBack, mergeInto } from './shared.js';

/** Before going over a value once more. Nothing is remembered, so recursive choices could take exponential time. */
function payForPass(node: Node): Code | false {
  return backtracksTooMuch(node) && js`if ((allowance -= tape.sizeOf(slot)) < 0) return ${DOUBT};`;
}

function tryInTurn(node: Node, calls: readonly Code[]): Code {
  const earlier = calls
    .slice(0, -1)
    .map((call) => [js`if ((output = ${call}) !== GIVE_BACK) return output;`, payForPass(node)]);
  return js`${earlier}\nreturn ${calls.at(-1) ?? js`GIVE_BACK`};`;
}

/** A call whose refusal is certain, as it must be before another option may win. It may set `output`. */
function settled(building: Building, node: Node, source: Source, builds: boolean): Code {
  const call = building.call(node, source, builds);
  return isCertain(node) ? call : js`((output = ${call}) !== GIVE_BACK ? output : ${building.interpret(node, source)})`;
}

export const choiceBuilders: FunctionBuilders<'union' | 'tagged' | 'intersection' | 'catch'> = {
  tagged: (building, node, place, builds) => {
    const options = childrenOf(node);
    const indexes = new Map([...node.options].map(([tag, option]) => [tag, options.indexOf(option)]));
    const call = (option: Node): Code => building.call(option, { slot: SLOT, place }, builds);
    return js`${enter(Kind.Object)}
      depth--;
      switch (${chooseBy(building, indexes, fieldAt(place, node.key))}) {
        ${options.map((option, index) => js`case ${index}: return ${call(option)};`)}
      }
      return GIVE_BACK;`;
  },

  union: (building, node, place, builds) => {
    const source = { slot: SLOT, place };
    const attempt = (option: Node): Code => settled(building, option, source, builds);
    const forObjects = candidatesFor(node, 'object');
    const forOthers = node.options.filter((option) => jsonTypesOf(option).some((type) => type !== 'object'));
    return js`let output;
      ${forObjects.length > 0 && js`if (${kindAt(SLOT)} === ${Kind.Object}) {\n${tryInTurn(node, forObjects.map(attempt))}\n}`}
      ${tryInTurn(node, forOthers.map(attempt))}`;
  },

  intersection: (building, node, place) => js`let left, right;
    ${assignOrGiveBack(js`left`, building.call(node.left, { slot: SLOT, place }, true))}
    ${payForPass(node)}
    ${assignOrGiveBack(js`right`, building.call(node.right, { slot: SLOT, place }, true))}
    ${mergeInto(js`left`, js`left`, js`right`, js`depth`)}
    return left;`,

  catch: (building, node, place, builds) => {
    const source = { slot: SLOT, place };
    const calls = [settled(building, node.inner, source, builds), building.program.constant(node.fallback)];
    return js`let output;\n${tryInTurn(node, calls)}`;
  },
};
