import { type Answer, headerOf, timeOf } from './request.js';

/** What a later answer must repeat to be the same bytes. */
export interface Identity {
  /** The header that proves it, with its value. Without one, a download cannot be resumed. */
  readonly proof: { header: 'etag' | 'last-modified'; value: string } | undefined;
  /** What names the content, however it is compressed. It is no proof of the bytes. */
  readonly version: string | undefined;
  /** Where the redirects led. Many files share a date, but an ETag also holds under a path that is signed afresh. */
  readonly resource: string;
  readonly encoding: string;
  readonly length: number | undefined;
}

// A file can change twice within the second that Last-Modified names, unless that second was well over when it was served.
const SETTLED_AFTER = 60_000;

function proofOf(answer: Answer, encoding: string): Identity['proof'] {
  const etag = headerOf(answer, 'etag');
  if (etag !== undefined) return etag.startsWith('W/') ? undefined : { header: 'etag', value: etag };
  const modified = headerOf(answer, 'last-modified') ?? '';
  const isSettled = timeOf(headerOf(answer, 'date')) - timeOf(modified) >= SETTLED_AFTER;
  // A date says nothing of how the content was compressed this time.
  return isSettled && encoding === '' ? { header: 'last-modified', value: modified } : undefined;
}

function contentRange(answer: Answer): { start: number; length: number | undefined } | undefined {
  const match = /^bytes (\d+)-\d+\/(?:(\d+)|\*)$/i.exec(headerOf(answer, 'content-range') ?? '');
  return match ? { start: Number(match[1]), length: match[2] === undefined ? undefined : Number(match[2]) } : undefined;
}

export function identityOf(answer: Answer, url: URL): Identity {
  const encoding = (headerOf(answer, 'content-encoding') ?? '').toLowerCase().replace(/^identity$/, '');
  const declared = headerOf(answer, 'content-length');
  const whole = declared === undefined ? undefined : Number(declared);
  const length = answer.statusCode === 206 ? contentRange(answer)?.length : whole;
  const version = headerOf(answer, 'etag')?.replace(/^W\//, '') ?? headerOf(answer, 'last-modified');
  return { proof: proofOf(answer, encoding), version, resource: url.origin + url.pathname, encoding, length };
}

/** The offset of the answer's first byte in the resource, if it says. A server may ignore `Range` and send everything. */
export function startOf(answer: Answer): number | undefined {
  return answer.statusCode === 206 ? contentRange(answer)?.start : 0;
}

export function isSame(first: Identity, answer: Answer, url: URL): boolean {
  const again = identityOf(answer, url);
  return (
    first.proof !== undefined &&
    headerOf(answer, first.proof.header) === first.proof.value &&
    (again.resource === first.resource || first.proof.header === 'etag') &&
    again.encoding === first.encoding &&
    (again.length ?? first.length) === (first.length ?? again.length)
  );
}
