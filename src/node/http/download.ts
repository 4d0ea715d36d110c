import { setTimeout as sleep } from 'node:timers/promises';
import { StreamFailure } from '../../stream/errors.js';
import type { SourceLimits } from '../../stream/source/start.js';
import { WorkLimit } from '../../stream/source/work-limit.js';
import type { Transfer } from '../transfer.js';
import { Connections } from './connections.js';
import { decoded } from './content-encoding.js';
import { refusalIn } from './refusal.js';
import { type Answer, discard, get, type HeaderMap, headerOf, proxyFailure } from './request.js';
import { type Identity, identityOf, isSame, startOf } from './resume.js';
import { backOff, isPassingStatus, LONGEST_DELAY, mayPass, requestedDelay } from './retry.js';

export interface DownloadOptions {
  readonly url: URL;
  readonly headers: HeaderMap;
  readonly retries: number;
  readonly signal: AbortSignal;
  readonly transfer: Transfer;
  readonly limits: SourceLimits;
  readonly masked: (text: string) => string;
}

export const ASK_UNCOMPRESSED = 'To get a download that can be resumed, send the header Accept-Encoding: identity';

// After this much progress the retries start afresh: a long download may well be dropped more than a few times.
const PROGRESS = 1024 * 1024;

/** A stream that has failed does not give its buffer to its iterator, but those bytes did arrive. */
async function* everyChunk({ body }: Answer): AsyncGenerator<Uint8Array, void> {
  try {
    yield* body;
  } catch (error) {
    for (let chunk = body.read(); chunk; chunk = body.read()) yield chunk;
    throw error;
  }
}

/** The bytes of one resource as they are sent, over as many requests as it takes. */
export class Download {
  identity: Identity | undefined;
  readonly #connections = new Connections();
  readonly #options: DownloadOptions;
  #received = 0;
  #failures = 0;
  #lastFailureAt = 0;

  constructor(options: DownloadOptions) {
    this.#options = options;
  }

  async *#bytes(): AsyncGenerator<Uint8Array, void> {
    for (;;) {
      try {
        const [answer, url] = await get(this.#options.url, this.#headers(), this.#connections, this.#options.signal);
        const { masked, limits, transfer } = this.#options;
        let refusal: StreamFailure;
        transfer.url = url;
        try {
          if (answer.statusCode >= 200 && answer.statusCode < 300 && answer.statusCode !== 202) {
            if (yield* this.#body(answer, url)) return;
            continue;
          }
          if (this.#hasEverything(answer)) return;
          refusal = await refusalIn(answer, masked, limits);
        } finally {
          discard(answer);
        }
        await this.#pause(requestedDelay(answer), refusal);
      } catch (thrown) {
        const refusal = proxyFailure(thrown);
        const error = refusal ?? thrown;
        if (this.#options.signal.aborted) throw error;
        this.#connections.blameProxy(error);
        if (!(refusal ? isPassingStatus(refusal.status) : mayPass(error))) throw error;
        if (this.#received === this.identity?.length) return;
        if (this.#received > 0 && !this.identity?.proof) {
          const why = 'the server gave no strong ETag by which to tell that the rest would be the same';
          throw this.#dropped(why + this.#adviceOnEncoding(), error);
        }
        await this.#pause(0, this.#received > 0 ? this.#dropped('no retries are left', error) : error);
      }
    }
  }

  #headers(): HeaderMap {
    const proof = this.#received > 0 && this.identity?.proof;
    const resumption = proof && { range: `bytes=${this.#received}-`, 'if-range': proof.value };
    return { 'accept-encoding': 'gzip', 'user-agent': 'jsonweir', ...this.#options.headers, ...resumption };
  }

  /** A chunked body can be dropped after its last byte, and then no range is left to ask for. */
  #hasEverything(answer: Answer): boolean {
    return (
      answer.statusCode === 416 &&
      this.#received > 0 &&
      headerOf(answer, 'content-range') === `bytes */${this.#received}`
    );
  }

  /** Gives whether the resource is complete: a server may send less of a range than it was asked for. */
  async *#body(answer: Answer, url: URL): AsyncGenerator<Uint8Array, boolean> {
    const before = this.#received;
    if (before === 0 || !this.identity) this.identity = identityOf(answer, url);
    else if (!isSame(this.identity, answer, url)) throw this.#dropped('the resource has changed since');
    let at = startOf(answer);
    if (at === undefined || at > before)
      throw this.#dropped('the server sent another range than the one that is missing');
    const { transfer } = this.#options;
    transfer.total = this.identity.length ?? identityOf(answer, url).length;
    for await (const chunk of everyChunk(answer)) {
      const fresh = chunk.subarray(Math.max(0, this.#received - at));
      at += chunk.length;
      this.#received += fresh.length;
      transfer.done = this.#received;
      if (fresh.length > 0) yield fresh;
    }
    const endsAtClose = transfer.total === undefined && headerOf(answer, 'transfer-encoding') === undefined;
    if (endsAtClose && answer.statusCode !== 204 && this.#connections.reset) throw this.#connections.reset;
    if (at >= Math.max(before, transfer.total ?? 0) && (answer.statusCode !== 206 || transfer.total !== undefined))
      return true;
    if (this.#received === before || !this.identity.proof) throw this.#dropped('the server does not send the rest');
    return false;
  }

  /** Servers often withhold a strong ETag only from what they compress. */
  #adviceOnEncoding(): string {
    if (this.#options.headers['accept-encoding'] === 'identity') return ', even under Accept-Encoding: identity';
    return this.identity?.encoding ? `. ${ASK_UNCOMPRESSED}` : '';
  }

  #dropped(why: string, cause?: unknown): StreamFailure {
    return new StreamFailure('truncated', `The download broke off after ${this.#received} bytes, and ${why}`, {
      cause,
    });
  }

  /** Waits before another try, or throws `failure` if there is to be none. */
  async #pause(requested: number | undefined, failure: unknown): Promise<void> {
    if (this.#received - this.#lastFailureAt >= PROGRESS) this.#failures = 0;
    this.#lastFailureAt = this.#received;
    if (requested === undefined || requested > LONGEST_DELAY || this.#failures >= this.#options.retries) throw failure;
    await sleep(Math.max(requested, backOff(this.#failures++)), undefined, { signal: this.#options.signal });
  }

  /** The content, with its Content-Encoding undone. */
  async *content(): AsyncGenerator<Uint8Array, void> {
    const { limits, signal } = this.#options;
    const bytes = this.#bytes();
    try {
      // Until the first byte has come, a retry may still change the encoding.
      const first = await bytes.next();
      if (first.done) return;
      const all = async function* (): AsyncGenerator<Uint8Array, void> {
        yield first.value;
        yield* bytes;
      };
      const work = new WorkLimit(limits.maxBytes, () => signal.throwIfAborted());
      yield* decoded(all(), this.identity?.encoding ?? '', work);
    } finally {
      await this.#connections.close();
    }
  }
}
