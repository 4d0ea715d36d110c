import type { Socket } from 'node:net';
import { buildConnector, type Dispatcher, EnvHttpProxyAgent, Pool } from 'undici';
import { codeOf } from '../usage-error.js';

/** As curl does, it takes a proxy without a scheme for an HTTP one. */
function proxyIn(name: string): string {
  const value = (process.env[name] ?? process.env[name.toUpperCase()] ?? '').trim();
  const url = value === '' || value.includes('://') ? value : `http://${value}`;
  // Node's own error would repeat the value, password and all.
  if (url !== '' && !URL.canParse(url)) throw new Error(`The variable ${name} does not hold the URL of a proxy`);
  return url;
}

/** The connections of one download, direct or through the proxies of the environment. */
export class Connections {
  readonly dispatcher: Dispatcher;
  /** Set if the latest was reset. undici takes that for the end of a body that has no length. */
  reset: Error | undefined;

  constructor() {
    this.dispatcher = new EnvHttpProxyAgent({
      httpProxy: proxyIn('http_proxy'),
      httpsProxy: proxyIn('https_proxy'),
      // Proxies commonly allow CONNECT only to port 443.
      proxyTunnel: false,
      factory: (origin, options: Pool.Options) =>
        new Pool(origin, { ...options, connect: this.#watching(options.connect) }),
    });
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
