import { Kind } from '../../scan/layout.js';
import type { Node } from '../../schema/node.js';
import type { Place } from '../plan/places.js';
import { type Building, enter, type FunctionBuilders, lengthAt, nextAfter, SLOT } from './building.js';
import { type Code, js, listed } from './code.js';
import { checkLength, giveBackIf } from './shared.js';

const AT = js`at`;
const BEGIN = js`${enter(Kind.Array)}\nconst count = ${lengthAt(SLOT)};\nlet at = first;`;

function eachElement(building: Building, node: Node, place: Place, from: number, builds: boolean): Code {
  return js`for (let index = ${from}; index < count; index++, at = ${nextAfter(AT)}) {
    ${builds && js`let element;`}
    ${building.build(node, { slot: AT, place: place.element() }, builds ? js`element` : undefined)}
    ${builds && js`output[index] = element;`}
  }`;
}

export const arrayBuilders: FunctionBuilders<'array' | 'tuple'> = {
  array: (building, node, place, builds) => js`${[BEGIN, checkLength(node.checks, js`count`)]}
    ${builds && js`const output = new Array(count);`}
    ${eachElement(building, node.element, place, 0, builds)}
    ${builds && js`return output;`}`,

  tuple: (building, { items, rest }, place, builds) => {
    const source = { slot: AT, place: place.element() };
    const values = items.map((_, index) => js`element${index}`);
    const steps = items.map((item, index) => [
      builds && js`let ${values[index]};`,
      building.build(item, source, builds ? values[index] : undefined),
      js`at = ${nextAfter(AT)};`,
    ]);
    return js`${[BEGIN, giveBackIf(js`count ${rest ? js`<` : js`!==`} ${items.length}`), steps]}
      ${builds && js`const output = [${listed(values)}];`}
      ${rest && eachElement(building, rest, place, items.length, builds)}
      ${builds && js`return output;`}`;
  },
};
