/** About the bytes of another body: their length, coding, ranges and checksums, also as object stores name them. */
const OF_BYTES =
  /^(content-(length|encoding|range|md5)|accept-ranges|((content|repr)-)?digest|x-amz-checksum-.*|x-goog-(hash|stored-content-.*)|x-ms-(blob-content-md5|content-crc64))$/;
/** About another connection (RFC 9110, section 7.6.1). */
const OF_CONNECTION = /^((proxy-)?connection|keep-alive|transfer-encoding|te|trailer|upgrade|proxy-authenticate)$/;

/** The headers for a body that we write. Those that are given may well be an upstream's. */
export function headersForNewBody(given: ConstructorParameters<typeof Headers>[0]): Headers {
  const headers = new Headers(given);
  const ofConnection = (headers.get('connection') ?? '').toLowerCase().split(/\s*,\s*/);
  for (const name of [...headers.keys()]) {
    if (OF_BYTES.test(name) || OF_CONNECTION.test(name) || ofConnection.includes(name)) headers.delete(name);
  }
  const tag = headers.get('etag');
  // A strong tag promises the very same bytes.
  if (tag && !tag.startsWith('W/')) headers.set('etag', `W/${tag.startsWith('"') ? tag : `"${tag}"`}`);
  return headers;
}
