import { STATUS_CODES } from 'node:http';
import { ignore } from '../../schema/values.js';
import { StreamFailure } from '../../stream/errors.js';
import { type SourceLimits, START_BYTES, startOf } from '../../stream/source/start.js';
import { WorkLimit } from '../../stream/source/work-limit.js';
import { decoded } from './content-encoding.js';
import { type Answer, headerOf } from './request.js';

/** The failure for an answer that is not the resource. */
export async function refusalIn(
  answer: Answer,
  masked: (text: string) => string,
  limits: SourceLimits,
): Promise<StreamFailure> {
  const { statusCode: status } = answer;
  const encoding = headerOf(answer, 'content-encoding')?.toLowerCase() ?? '';
  const raw = answer.body[Symbol.asyncIterator]() as AsyncGenerator<Uint8Array, void>;
  const bytes = decoded(raw, encoding, new WorkLimit(START_BYTES, ignore));
  const body = await startOf(async () => (await bytes.next()).value ?? undefined, limits, masked);
  const name = `${status} ${STATUS_CODES[status] ?? ''}`.trim();
  return new StreamFailure(
    'http_status',
    `The server answered ${name}${status === 202 ? ', and has no result yet' : ''}`,
    { status, body },
  );
}
