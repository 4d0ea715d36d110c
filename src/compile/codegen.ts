import { acceleration, type ValueShortcut } from '../schema/acceleration.js';
import type { Node } from '../schema/node.js';
import { readerEntry } from './emit/containers.js';
import { Program } from './emit/program.js';
import { validatorEntry } from './emit/validator.js';
import type { Generate } from './read/item-reader.js';
import type { Read } from './read/reading.js';

// Once refused, code generation stays so: a CSP does not change, and a Worker's start-up does not come back.
let refused = false;

export function mayGenerate(): boolean {
  if (refused || acceleration.codegen !== true) return false;
  try {
    new Function('');
    return true;
  } catch {
    refused = true;
    return false;
  }
}

export const generateReader: Generate = (reading, node, place, builds) => {
  const program = new Program();
  const entry = mayGenerate() ? readerEntry({ program, reading }, node, place, builds) : undefined;
  return entry && program.link<Read>(entry, reading);
};

export function generateValidator(pure: Node): ValueShortcut['read'] {
  const program = new Program();
  return program.link(validatorEntry(program, pure));
}
