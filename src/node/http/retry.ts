import { codeOf } from '../usage-error.js';
import { type Answer, headerOf, timeOf } from './request.js';

const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];
const PASSING_ERRORS =
  /^(ECONN(RESET|REFUSED|ABORTED)|ETIMEDOUT|EPIPE|EAI_AGAIN|E(NET|HOST)(UNREACH|DOWN)|UND_ERR_(SOCKET|PRX_CONN|\w+_TIMEOUT|RES_CONTENT_LENGTH_MISMATCH))$/;
const FIRST_DELAY = 250;
const LONGEST_BACK_OFF = 30_000;
/** A server that asks for a longer wait is taken to refuse. */
export const LONGEST_DELAY = 5 * 60_000;

export function mayPass(error: unknown): boolean {
  // undici has no code for a chunked body that ends with its connection.
  return (
    PASSING_ERRORS.test(codeOf(error) ?? '') || (error instanceof Error && error.message.includes('Invalid EOF state'))
  );
}

export function isPassingStatus(status: number | undefined): boolean {
  return PASSING_STATUSES.includes(status ?? 0);
}

/** How long the server asks to be left alone, if its answer is one that may pass. */
export function requestedDelay(answer: Answer): number | undefined {
  if (!isPassingStatus(answer.statusCode)) return undefined;
  const value = headerOf(answer, 'retry-after')?.trim() ?? '';
  return (/^\d+$/.test(value) ? Number(value) * 1000 : timeOf(value) - Date.now()) || 0;
}

/** Doubles each time, with jitter so that many clients do not come back together. */
export function backOff(failures: number): number {
  return Math.min(LONGEST_BACK_OFF, FIRST_DELAY * 2 ** failures) * (0.75 + Math.random() / 4);
}
