import type { Node } from '../../schema/node.js';
import { type Code, js } from './code.js';
import type { FunctionReaders, Reading } from './reading.js';
import { checkLength, giveBackIf } from './shared.js';
import { eachEntry } from './syntax.js';

function readList(builds: boolean, readElement: Code, checkCount: Code): Code {
  return js`${builds && js`const output = [];`}
    let count = 0;
    ${eachEntry('[]', js`${builds && js`let element;`}\n${readElement}\n${builds && js`output.push(element);`}\ncount++;`)}
    ${checkCount}
    ${builds && js`return output;`}`;
}

const readElement = (reading: Reading, node: Node, builds: boolean): Code =>
  reading.read(node, builds ? js`element` : undefined);

export const arrayReaders: FunctionReaders<'array' | 'tuple'> = {
  array: (reading, node, builds) =>
    readList(builds, readElement(reading, node.element, builds), checkLength(node.checks, js`count`)),

  tuple: (reading, { items, rest }, builds) => {
    const byPosition = js`switch (count) {
      ${items.map((item, index) => js`case ${index}: {\n${readElement(reading, item, builds)}\nbreak;\n}`)}
      default: {
        ${rest ? readElement(reading, rest, builds) : js`return GIVE_BACK;`}
      }
    }`;
    return readList(builds, byPosition, giveBackIf(js`count < ${items.length}`));
  },
};
