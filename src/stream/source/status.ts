import { printable } from '../../schema/text.js';
import { ignore } from '../../schema/values.js';
import { StreamFailure } from '../errors.js';
import type { Source } from './source.js';
import { type SourceLimits, startOf } from './start.js';

/** The body of a response or a request, which fails if the status says that it is not what was asked for. */
export function underStatus({ ok, status, statusText }: Partial<Response>, body: Source, limits: SourceLimits): Source {
  const failure = (text: string, detail = ''): StreamFailure => {
    const answer = `${status} ${printable(statusText ?? '', 100)}`.trim();
    return new StreamFailure('http_status', `The server answered ${answer}${detail}`, { status, body: text });
  };
  if (status === 202) return refusingEmpty(body, () => failure('', ', and has no result yet'));
  if (ok !== false) return body;
  let isCancelled = false;
  const cancel = (stalled: boolean): unknown => {
    const wasCancelled = isCancelled;
    isCancelled = true;
    return wasCancelled ? undefined : body.cancel(stalled);
  };
  const next = async (): Promise<Uint8Array | undefined> => {
    const { done, value } = await body.read();
    return done ? undefined : typeof value === 'string' ? new TextEncoder().encode(value) : (value as Uint8Array);
  };
  return {
    ...body,
    cancel,
    read: async () => {
      const text = await startOf(next, limits);
      // A source whose read has failed is not asked to cancel, so it lets go of the body itself.
      Promise.resolve(cancel(true)).catch(ignore);
      throw failure(text);
    },
  };
}

function refusingEmpty(source: Source, failure: () => Error): Source {
  let isEmpty = true;
  return {
    ...source,
    read: async () => {
      const step = await source.read();
      if (step.done && isEmpty) throw failure();
      isEmpty &&= (step.value as { length?: number }).length === 0;
      return step;
    },
  };
}
