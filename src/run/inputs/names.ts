import { withoutSecrets } from '../../node/secrets.js';
import type { Input } from '../types.js';

export const STANDARD_STREAM = '-';

export function isUrl(input: string): boolean {
  return /^https?:\/\//i.test(input);
}

/** What is opened to read an input. */
export const originOf = ({ input, archive }: Input): string => archive ?? input;

/** The name for messages, reports and rejects. */
export function nameOf(input: string): string {
  return withoutSecrets(input, true);
}
