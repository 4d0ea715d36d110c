// Which proxy of the environment a URL goes through. There is no standard, so this follows curl.
import { BlockList, isIP } from 'node:net';

type Environment = Readonly<Record<string, string | undefined>>;

export interface ProxySetting {
  /** As it is spelt in the environment. Messages give this, since the value may hold a password. */
  readonly variable: string;
  readonly uri: string;
}

const DEFAULT_PORTS: Readonly<Record<string, string>> = { 'http:': '80', 'https:': '443' };
const USABLE = /^(https?|socks|socks5h?):\/\//i;

function settingOf(name: string, env: Environment): { variable: string; value: string } {
  const variable = env[name] === undefined ? name.toUpperCase() : name;
  return { variable, value: env[variable]?.trim() ?? '' };
}

const bare = (host: string): string => host.replace(/^\[|\]|\.$/g, '');

/** `range` is an address, or a network such as `10.0.0.0/8`. */
function isInRange(address: string, range: string): boolean {
  const [family, width] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [, start = '', bits = width] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
  if (isIP(start) !== isIP(address) || Number(bits) > width) return false;
  const network = new BlockList();
  network.addSubnet(start, Number(bits), family);
  return network.check(address, family);
}

/** Whether a list such as `no_proxy` holds the URL's host. A name is never looked up, so it lies in no network. */
function isExempt(url: URL, list: string): boolean {
  const host = bare(url.hostname);
  const holds = (entry: string): boolean => {
    // An IPv6 address can have a port only in brackets.
    const [, written = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
    if (port !== undefined && port !== (url.port || DEFAULT_PORTS[url.protocol])) return false;
    const name = bare(written).replace(/^\*?\./, '');
    return isIP(host) ? isInRange(host, name) : `.${host}`.endsWith(`.${name}`);
  };
  return list === '*' || (list.toLowerCase().match(/[^\s,]+/g) ?? []).some(holds);
}

function settingFor({ protocol }: URL, env: Environment): ReturnType<typeof settingOf> | undefined {
  const own = settingOf(protocol === 'https:' ? 'https_proxy' : 'http_proxy', env);
  if (own.value !== '') return own;
  // Unlike curl, Node's clients let an HTTP proxy serve https: too, and networks are set up to rely on that.
  const other = settingOf('http_proxy', env);
  const uri = withScheme(other.value);
  return /^https?:/i.test(uri) && URL.canParse(uri) ? other : undefined;
}

const withScheme = (value: string): string => (value.includes('://') ? value : `http://${value}`);

/** Gives nothing for a direct connection. It throws only for a proxy that applies to this URL and cannot be used. */
export function proxyFor(url: URL, env: Environment): ProxySetting | undefined {
  const setting = settingFor(url, env);
  if (!setting || isExempt(url, settingOf('no_proxy', env).value)) return undefined;
  const { variable } = setting;
  const uri = withScheme(setting.value);
  const cure = `Change it, or add ${bare(url.hostname)} to no_proxy`;
  // Node's own error would repeat the value, password and all.
  if (!URL.canParse(uri)) throw new Error(`The variable ${variable} does not hold the URL of a proxy. ${cure}`);
  if (!USABLE.test(uri)) {
    const kind = new URL(uri).protocol;
    throw new Error(`The variable ${variable} names a ${kind} proxy, not an http:, https: or socks5: one. ${cure}`);
  }
  // undici always leaves it to a SOCKS proxy to look the name up, which is what the h asks for.
  return { variable, uri: uri.replace(/^socks5h/i, 'socks5') };
}
