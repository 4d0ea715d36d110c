import type { Socket } from 'node:net';
import { Agent, buildConnector, type Dispatcher, Pool, ProxyAgent } from 'undici';
import { codeOf, reasonOf } from '../usage-error.js';
import { type ProxySetting, proxyFor } from './proxies.js';

const UNREACHED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(NET|HOST)UNREACH|UND_ERR_(CONNECT_TIMEOUT|PRX_|SOCKS5))/;

/** The connections of one download, direct or through the proxies of the environment. */
export class Connections {
  /** Set if the latest was reset. undici takes that for the end of a body that has no length. */
  reset: Error | undefined;
  /** Set if the latest request went through a proxy. */
  #proxy: ProxySetting | undefined;
  readonly #dispatchers = new Map<string | undefined, Dispatcher>();

  /** It is asked for each URL, since a redirect may lead to a host with another proxy, or none. */
  dispatcherFor(url: URL): Dispatcher {
    this.#proxy = proxyFor(url, process.env);
    const uri = this.#proxy?.uri;
    const dispatcher = this.#dispatchers.get(uri) ?? this.#open(uri);
    this.#dispatchers.set(uri, dispatcher);
    return dispatcher;
  }

  /** A failure to reach a proxy names only an address, which the user would take for that of the server. */
  blameProxy(error: unknown): void {
    if (!this.#proxy || !(error instanceof Error)) return;
    if (UNREACHED.test(codeOf(error) ?? '') || error.message.includes('SOCKS'))
      error.message = `Cannot connect through the proxy in ${this.#proxy.variable}: ${reasonOf(error)}`;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#dispatchers.values()].map((dispatcher) => dispatcher.destroy()));
  }

  #open(uri: string | undefined): Dispatcher {
    const factory = (origin: string | URL, options: Pool.Options): Pool =>
      new Pool(origin, { ...options, connect: this.#watching(options.connect) });
    // Proxies commonly allow CONNECT only to port 443.
    return uri === undefined ? new Agent({ factory }) : new ProxyAgent({ uri, factory, proxyTunnel: false });
  }

  #watching(given: Pool.Options['connect']): buildConnector.connector {
    const connect = typeof given === 'function' ? given : buildConnector(given ?? {});
    return (options, callback) =>
      connect(options, (...outcome) => {
        if (outcome[1]) this.#watch(outcome[1]);
        callback(...outcome);
      });
  }

  #watch(socket: Socket): void {
    const note = (error: Error | null): void => {
      if (error && codeOf(error) === 'ECONNRESET') this.reset = error;
    };
    this.reset = undefined;
    socket.prependListener('error', note);
    // A reset that arrives together with data is reported as a clean end. It shows at the next write.
    socket.prependListener('end', () => {
      if (socket.writable) socket.write('', (error) => note(error ?? null));
      note(socket.errored);
    });
  }
}
