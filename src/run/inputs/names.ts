import { withoutSecrets } from '../../node/secrets.js';

export const STANDARD_STREAM = '-';

export function isUrl(input: string): boolean {
  return /^https?:\/\//i.test(input);
}

/** The name for messages, reports and rejects. */
export function nameOf(input: string): string {
  return withoutSecrets(input, true);
}
