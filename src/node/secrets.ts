const MASK = '***';
const URL_IN_TEXT = /\b[a-z][a-z\d+.-]{0,20}:\/\/[^\s"<>]*[^\s"<>'.,:;)]/gi;
const WHOLE_URL = /^\s*[a-z][a-z\d+.-]*:\/\/.*/is;

/** A parameter without a value may be a token itself. */
const maskParameter = (parameter: string): string => parameter.replace(/^([^=]*=(?=[^=]))?.+/s, `$1${MASK}`);

function maskUrl(url: string): string {
  return url
    .replace(/(:\/\/)[^/?#]*@/, '$1')
    .replace(
      /([?#])(.*)/s,
      (_all, mark: string, query: string) => mark + query.split('&').map(maskParameter).join('&'),
    );
}

/** Drops the credentials and masks the query values of the URLs in `text`, or of the one that it `isWhole`. */
export function withoutSecrets(text: string, isWhole = false): string {
  return text.replace(isWhole ? WHOLE_URL : URL_IN_TEXT, maskUrl);
}

// Shorter values, such as a page's number, would be found all over a text.
const SHORTEST_SECRET = 3;
const SECRET_HEADER = /auth|key|token|secret|cookie|signature|credential/i;

export function basicCredentials(username: string, password: string): string {
  return Buffer.from(unescape(`${username}:${password}`), 'latin1').toString('base64');
}

/** What a request holds that a server's answer, which may repeat it, must not pass on. */
export function secretsOf(urls: readonly URL[], headers: Record<string, string>): string[] {
  const inUrls = urls.flatMap(({ username, password, search, searchParams }) => [
    password,
    unescape(password),
    username || password ? basicCredentials(username, password) : '',
    ...searchParams.values(),
    ...search
      .slice(1)
      .split('&')
      .map((parameter) => parameter.slice(parameter.indexOf('=') + 1)),
  ]);
  const inHeaders = Object.entries(headers).flatMap(([name, value]) =>
    SECRET_HEADER.test(name) ? [value.replace(/^\w+ +/, '')] : [],
  );
  return [...inUrls, ...inHeaders]
    .filter(({ length }) => length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length);
}

export function withoutValues(text: string, secrets: readonly string[]): string {
  return withoutSecrets(secrets.reduce((masked, secret) => masked.replaceAll(secret, MASK), text));
}
