// Generates the reader: one pass over an item's bytes that tokenizes, checks and builds it. It never reports. On any
// doubt it returns GIVE_BACK, and the interpreter decides.
import { type Kind, type Node, UNKNOWN } from '../../schema/node.js';
import { backtracksTooMuch } from '../plan/passes.js';
import { jsonTypesOf, needsDigits } from '../plan/traits.js';
import { type Code, js } from './code.js';
import type { Program } from './program.js';
import { arrayReaders } from './read-arrays.js';
import { choiceReaders } from './read-choices.js';
import { objectReaders } from './read-objects.js';
import { readWords, scalarReaders, withVariable } from './read-scalars.js';
import type { FunctionReaders, InlineReaders, Reading } from './reading.js';
import { assignOrGiveBack, freeze, giveBackIf, parserFor } from './shared.js';
import { ADVANCE } from './syntax.js';
import { validate } from './validator.js';

const READ = js`read`;
const CHECK = js`check`;

function take(call: Code, target: Code | undefined): Code {
  return js`${target ? assignOrGiveBack(target, call) : giveBackIf(js`${call} === GIVE_BACK`)}\n${ADVANCE}`;
}

const INLINE: Partial<InlineReaders<Kind>> = {
  ...scalarReaders,
  // JSON has no `undefined`, so these two matter only for a missing key.
  optional: (reading, node, target) => reading.read(node.inner, target),
  default: (reading, node, target) => reading.read(node.inner, target),
  nullable: (reading, node, target) => readWords(reading, [null], target, reading.read(node.inner, target)),
  readonly: (reading, node, target) => js`${reading.read(node.inner, target)}\n${target && freeze(target)}`,
  lazy: (reading, node, target) => take(reading.call(node.resolve(), target !== undefined), target),
  step: (reading, node, target) =>
    withVariable(
      reading,
      target,
      (value) => js`${reading.read(UNKNOWN, value)}\n${validate(reading.program, node, value)}`,
    ),
  judged: (reading, node, target) =>
    node.shortcut ? reading.read(node.shortcut, target) : take(reading.interpret(node), target),
  pipe: (reading, node, target) => {
    // The validator of values cannot see how a number was written.
    if (needsDigits(node.to) && jsonTypesOf(node.from).some((type) => type !== 'string')) {
      return take(reading.interpret(node), target);
    }
    const both = (value: Code): Code =>
      js`${reading.read(node.from, value)}\n${validate(reading.program, node.to, value)}`;
    return withVariable(reading, target, both);
  },
};

const FUNCTIONS: Partial<FunctionReaders<Kind>> = { ...objectReaders, ...arrayReaders, ...choiceReaders };

class Reader implements Reading {
  constructor(readonly program: Program) {}

  read(node: Node, target: Code | undefined): Code {
    const inline = INLINE[node.kind] as ((reading: Reading, node: Node, target?: Code) => Code) | undefined;
    return inline ? inline(this, node, target) : take(this.call(node, target !== undefined), target);
  }

  call(node: Node, builds: boolean): Code {
    const name = this.program.declare(
      builds ? READ : CHECK,
      node,
      (name) => js`function ${name}(cursor, at, depth) {
      const { bytes, view } = cursor;
      ${this.#body(node, builds)}
    }`,
    );
    return js`${name}(cursor, at, depth)`;
  }

  interpret(node: Node): Code {
    return js`interpretBytes(${parserFor(this.program, node)}, cursor, at, depth)`;
  }

  #body(node: Node, builds: boolean): Code {
    if (node.kind in INLINE) {
      return js`let output;\n${this.read(node, builds ? js`output` : undefined)}\ncursor.end = at;\nreturn output;`;
    }
    const body = FUNCTIONS[node.kind] as ((reading: Reading, node: Node, builds: boolean) => Code) | undefined;
    return body && !backtracksTooMuch(node) ? body(this, node, builds) : js`return ${this.interpret(node)};`;
  }
}

/** A function that reads the item at a position. Unless it `builds`, it only checks the item. */
export function readerEntry(program: Program, node: Node, builds: boolean): Code {
  // What is caught is a full stack, or a value too deep for the validator.
  return js`function readItem(cursor, at) {
    const depth = 0;
    try {
      return ${new Reader(program).call(node, builds)};
    } catch {
      return GIVE_BACK;
    }
  }`;
}
