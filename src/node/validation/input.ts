import { type Source, sourceOf } from '../../stream/source/input.js';
import { openFile } from '../file.js';
import { openTransfer, type Transfer } from '../url.js';
import type { Part } from './types.js';

export const STANDARD_STREAM = '-';

export function isUrl(input: string): boolean {
  return /^https?:\/\//i.test(input);
}

/** The name for reports, which must not hold a password. */
export function nameOf(input: string): string {
  return isUrl(input) ? input.replace(/^(\w+:\/\/)[^/?#]*@/, '$1') : input;
}

export function openPart({ input, range, http }: Pick<Part, 'input' | 'range' | 'http'>, transfer: Transfer): Source {
  if (isUrl(input)) return sourceOf(openTransfer(input, http ?? {}, transfer));
  const source = sourceOf(input === STANDARD_STREAM ? process.stdin : openFile(input, { range }));
  return {
    ...source,
    read: async () => {
      const step = await source.read();
      if (!step.done) transfer.done += (step.value as Uint8Array).length;
      return step;
    },
  };
}
