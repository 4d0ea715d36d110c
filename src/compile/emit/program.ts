import { GIVE_BACK } from '../../schema/acceleration.js';
import { TooDeep } from '../../schema/interpret/depth.js';
import { CONFLICT, merge } from '../../schema/interpret/intersection.js';
import type { Node } from '../../schema/node.js';
import { defineMember, isMembers, setMember } from '../../schema/values.js';
import { skipSpace } from '../bytes/cursor.js';
import { readBigInt, readNumber, skipNumber } from '../bytes/numbers.js';
import { measureString, plainEnd, readString, skipString } from '../bytes/strings.js';
import { findMember, readValue, skipMembers } from '../bytes/values.js';
import { interpretBytes, interpretPart } from '../fallback.js';
import { type Code, indented, js, quoted } from './code.js';

/** What generated code can call by name. */
const RUNTIME = {
  GIVE_BACK,
  CONFLICT,
  TooDeep,
  defineMember,
  findMember,
  interpretBytes,
  interpretPart,
  isMembers,
  measureString,
  merge,
  plainEnd,
  readBigInt,
  readNumber,
  readString,
  readValue,
  setMember,
  skipMembers,
  skipNumber,
  skipSpace,
  skipString,
};

/** The functions of one generated program, and the values that they refer to. */
export class Program {
  readonly #constants = new Map<unknown, Code>();
  readonly #names = new Map<Code, Map<Node, Code>>();
  readonly #unwritten: (() => Code)[] = [];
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

  /** The text of a function body that takes `runtime` and `constants` and returns `entry`. */
  source(entry: Code): string {
    const functions: Code[] = [];
    for (const write of this.#unwritten) functions.push(write());
    const constants = [...this.#constants.values()].map((name, index) => js`const ${name} = constants[${index}];`);
    const body = indented(js`${constants}\n${functions}\nreturn ${entry};`);
    const used = Object.keys(RUNTIME).filter((name) => body.includes(name));
    return `'use strict';\nconst { ${used.join(', ')} } = runtime;\n${body}`;
  }

  /** Throws where the runtime forbids code generation. */
  link<Entry>(entry: Code): Entry {
    const source = this.source(entry);
    return new Function('runtime', 'constants', source)(RUNTIME, [...this.#constants.keys()]);
  }
}
