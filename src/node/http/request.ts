import { type Dispatcher, request } from 'undici';
import { ignore } from '../../schema/values.js';
import { StreamFailure } from '../../stream/errors.js';
import { basicCredentials } from '../secrets.js';
import type { Connections } from './connections.js';

export type Answer = Dispatcher.ResponseData;
export type HeaderMap = Record<string, string>;

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;
// A list of what may go, since a credential can have any name. undici's own redirects drop only three well-known ones.
const HARMLESS = /^(accept(-encoding|-language)?|user-agent|range|if-range)$/;

export function headerOf({ headers }: Answer, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.join(', ') : value;
}

/** Every HTTP date is in UTC, also the asctime form, which does not say so (RFC 9110, section 5.6.7). */
export function timeOf(date = ''): number {
  return Date.parse(/ \d{4}$/.test(date) ? `${date} GMT` : date);
}

export function discard({ body }: Answer): void {
  body.on('error', ignore).destroy();
}

function statusFailure(status: number, detail: string): StreamFailure {
  return new StreamFailure('http_status', `The server answered ${status}${detail}`, { status });
}

/** undici gives a proxy's refusal as a plain error, with the status in its message alone. */
export function proxyFailure(error: unknown): StreamFailure | undefined {
  const found = error instanceof Error && /^Proxy (?:response|Authentication Required) \((\d+)\)/.exec(error.message);
  if (!found) return undefined;
  return new StreamFailure('http_status', `The proxy answered ${found[1]}`, { status: Number(found[1]) });
}

/** undici ignores a user name and password in the URL. */
function basicAuthorization({ username, password }: URL): HeaderMap {
  return username || password ? { authorization: `Basic ${basicCredentials(username, password)}` } : {};
}

/** One GET, with its redirects followed. Gives the last answer and the URL that gave it. */
export async function get(
  start: URL,
  given: HeaderMap,
  connections: Connections,
  signal: AbortSignal,
): Promise<[Answer, URL]> {
  let url = start;
  let headers = { ...basicAuthorization(start), ...given };
  for (let redirects = 0; ; redirects++) {
    const answer = await request(url, { headers, dispatcher: connections.dispatcherFor(url), signal });
    // Headers arrive as Latin-1, and servers write raw UTF-8 in this one.
    const location = headerOf(answer, 'location')?.replace(
      /[\x80-\xff]/g,
      (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
    );
    if (!REDIRECTS.includes(answer.statusCode) || location === undefined) return [answer, url];
    discard(answer);
    if (redirects === MAX_REDIRECTS) throw statusFailure(answer.statusCode, `, after ${MAX_REDIRECTS} other redirects`);
    const next = URL.canParse(location, url) ? new URL(location, url) : undefined;
    if (!next || !/^https?:$/.test(next.protocol))
      throw statusFailure(answer.statusCode, ' with a Location that is no HTTP URL');
    if (next.origin !== url.origin)
      headers = Object.fromEntries(Object.entries(headers).filter(([name]) => HARMLESS.test(name)));
    url = next;
  }
}
