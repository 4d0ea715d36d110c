import { readCount } from '../limits/units.js';
import { refuseUnknownOptions } from '../schema/options.js';
import type { SourceLimits } from '../stream/source/start.js';
import { asInput } from './input.js';
import { secretsOf, withoutValues } from './secrets.js';
import type { Transfer } from './transfer.js';

export interface OpenUrlOptions {
  /** Sent to the URL's own origin. After a redirect to another, only `Accept…` and `User-Agent` are. */
  headers?: Record<string, string> | Iterable<readonly [string, string]> | undefined;
  /** How often to try again in a row. Default 3. */
  retries?: number | undefined;
  signal?: AbortSignal | undefined;
}

function readHeaders(given: OpenUrlOptions['headers']): Record<string, string> {
  try {
    return Object.fromEntries(new Headers(given as HeadersInit));
  } catch {
    // The platform's own error repeats the value, which may be a token.
    throw new TypeError(
      'headers must be names with values, and neither may hold a line break or a character beyond Latin-1',
    );
  }
}

export function openTransfer(
  address: string | URL,
  options: OpenUrlOptions,
  transfer: Transfer,
): AsyncIterable<Uint8Array> {
  const { headers: given, retries = 3, signal } = options;
  refuseUnknownOptions(options, ['headers', 'retries', 'signal'], 'The options are headers, retries and signal');
  if (signal !== undefined && !(signal instanceof AbortSignal)) throw new TypeError('signal must be an AbortSignal');
  readCount('retries', retries);
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new TypeError('openUrl takes an http: or https: URL. For a file, use openFile');
  const headers = readHeaders(given);
  if ('range' in headers) throw new TypeError('openUrl sets the Range header itself, to resume a download');

  const masked = (text: string): string => withoutValues(text, secretsOf([url, transfer.url ?? url], headers));
  async function* open(cancelled: AbortSignal, limits: SourceLimits): AsyncGenerator<Uint8Array, void> {
    // undici takes longer to load than a small file takes to validate.
    const { download } = await import('./http/start-over.js');
    const both = signal ? AbortSignal.any([signal, cancelled]) : cancelled;
    try {
      yield* download({ url: url as URL, headers, retries, transfer, limits, masked, signal: both });
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    }
  }
  return asInput(open, { masked });
}

/**
 * A download as the input of a stream, with proxies, redirects and retries. A dropped connection is resumed if the
 * resource is provably the same, and otherwise fails.
 */
export function openUrl(url: string | URL, options: OpenUrlOptions = {}): AsyncIterable<Uint8Array> {
  return openTransfer(url, options, { done: 0, total: undefined });
}
