import { TooDeep } from '../../schema/interpret/depth.js';
import { CONFLICT, merge } from '../../schema/interpret/intersection.js';
import type { Node } from '../../schema/node.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { defineMember, isMembers, setMember } from '../../schema/values.js';
import { interpretPart } from '../fallback.js';
import type { TapeReading } from '../read/reading.js';
import { type Code, indented, js, quoted } from './code.js';

/** What generated code can call by name. */
const RUNTIME = {
  GIVE_BACK,
  CONFLICT,
  TooDeep,
  defineMember,
  interpretPart,
  isMembers,
  merge,
  setMember,
};

let programs = 0;

/** The functions of one generated program, and the values that they refer to. */
export class Program {
  readonly #constants = new Map<unknown, Code>();
  readonly #names = new Map<Code, Map<Node, Code>>();
  readonly #unwritten: (() => Code)[] = [];
  readonly #functions: Code[] = [];
  #counter = 0;

  /** A name that is not yet in use. */
  fresh(stem: Code): Code {
    return js`${stem}${++this.#counter}`;
  }

  /** An expression for any value. */
  constant(value: unknown): Code {
    if (typeof value === 'string') return quoted(value);
    if (typeof value === 'number') return Object.is(value, -0) ? js`-0` : js`${value}`;
    if (typeof value === 'boolean') return value ? js`true` : js`false`;
    if (value === null) return js`null`;
    const name = this.#constants.get(value) ?? this.fresh(js`constant`);
    this.#constants.set(value, name);
    return name;
  }

  /** The name of the `family` function for `node`. It is written once and later, so a schema may refer to itself. */
  declare(family: Code, node: Node, write: (name: Code) => Code): Code {
    const names = this.#names.get(family) ?? new Map<Node, Code>();
    this.#names.set(family, names);
    const known = names.get(node);
    if (known) return known;
    const name = this.fresh(family);
    names.set(node, name);
    this.#unwritten.push(() => write(name));
    return name;
  }

  /** The text of a function body that takes `runtime`, `constants` and `reading`, and ends with `entry`. */
  source(entry: Code): string {
    // Writing one function may declare others.
    for (const write of this.#unwritten) this.#functions.push(write());
    this.#unwritten.length = 0;
    const constants = [...this.#constants.values()].map((name, index) => js`const ${name} = constants[${index}];`);
    const body = indented(js`${constants}\n${this.#functions}\n${entry}`);
    const used = Object.keys(RUNTIME).filter((name) => body.includes(name));
    return `'use strict';\nconst { ${used.join(', ')} } = runtime;\n${body}`;
  }

  /** Throws where the runtime forbids code generation. */
  link<Entry>(entry: Code, reading?: TapeReading): Entry {
    // V8 takes the constants for constant only in a function that has been made once, and tells functions by their text.
    const make = new Function('runtime', 'constants', 'reading', `${this.source(entry)}\n// ${programs++}`);
    return make(RUNTIME, [...this.#constants.keys()], reading);
  }
}
