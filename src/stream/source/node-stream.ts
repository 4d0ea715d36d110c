import { ignore } from '../../schema/values.js';
import { type Source, usedUp } from './source.js';
import { type Connection, dropUpload } from './upload.js';

export interface NodeReadable extends AsyncIterable<unknown> {
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
  readonly readableFlowing?: boolean | null;
  /** Set on a request that an HTTP server received. */
  readonly method?: unknown;
  readonly httpVersionMajor?: number;
  readonly headers?: Record<string, unknown>;
  socket?: Connection | null;
  destroy(): void;
  on(event: 'error', listener: () => void): void;
  off(event: 'error', listener: () => void): void;
}

export function fromNodeStream(stream: NodeReadable): Source {
  const isUpload = stream.httpVersionMajor === 1 && Boolean(stream.method);
  const failure = (): TypeError => usedUp(stream.method ? "The request's body" : 'The stream');
  if (stream.readableEnded) throw failure();
  const wasUntouched = !stream.readableDidRead;
  // An error before the first read would end the process. The iterator finds it later.
  stream.on('error', ignore);
  let iterator: AsyncIterator<unknown> | undefined;
  return {
    read: () => {
      // A stream that flows drops its data for as long as nobody takes it.
      if (!iterator && (stream.readableEnded || (wasUntouched && stream.readableDidRead && stream.readableFlowing)))
        throw failure();
      iterator ??= stream[Symbol.asyncIterator]();
      return iterator.next();
    },
    cancel: (stalled) => {
      if (isUpload && stream.socket) {
        const length = Number(stream.headers?.['content-length']);
        return void dropUpload(iterator ?? stream[Symbol.asyncIterator](), stream.socket, length);
      }
      // The iterator's way also tidies its listeners, but would wait for a stalled read.
      return iterator && !stalled ? iterator.return?.() : stream.destroy();
    },
    release: () => iterator && stream.off('error', ignore),
  };
}
