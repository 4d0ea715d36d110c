import { adapt } from '../../adapters/index.js';
import { validatorFor } from '../../compile/value-validators.js';
import { sharedScanner } from '../../scan/scanner.js';
import { acceleration } from '../../schema/acceleration.js';
import { describedBy } from '../../schema/builders/params.js';
import { parserOf } from '../../schema/interpret/interpreter.js';
import type { Engine } from '../../stream/engine.js';
import { TapeBatch } from './batch.js';
import { TapeValidator } from './validator.js';

/** Lends the compiler and the adapters to our own schemas, which import neither, so that a notation can be had alone. */
export function accelerate(): void {
  acceleration.shortcutFor ??= validatorFor;
  acceleration.adapt ??= adapt;
}

/** Scans with WebAssembly, and reads items from its tape. */
export const TAPE_ENGINE: Engine = {
  nodeOf(schema) {
    accelerate();
    return describedBy(schema);
  },
  parserOf,
  validatorFor: (validating) => new TapeValidator(validating),
  batchFor(window, frame, limits) {
    const scanner = acceleration.codegen ? sharedScanner() : undefined;
    return scanner && new TapeBatch(window, frame, scanner, limits);
  },
};
