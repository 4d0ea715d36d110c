const MASK = '***';
const URL_IN_TEXT = /\b[a-z][a-z\d+.-]{0,20}:\/\/\S*[^\s'".,:;)]/gi;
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
