// The rest of an HTTP/1 request that nobody wants still stands between the server and the next request on its connection.

/** The socket of Node's HTTP server. */
export interface Connection {
  /** The answer, until it has been sent. */
  readonly _httpMessage?: { shouldKeepAlive: boolean; once(event: 'finish', listener: () => void): void } | null;
  destroySoon?: () => void;
  end(): void;
  destroy(): void;
  once(event: 'close', listener: () => void): void;
}

/** Up to this much is cheaper to read away than a new connection is to make. */
const SMALL_REST = 1024 * 1024;
const LINGER = 2000;

async function readAway(chunks: AsyncIterator<unknown>, most: number): Promise<boolean> {
  for (let left = most; left >= 0; ) {
    // A request that the client has given up leaves no connection to look after.
    const step = await chunks.next().catch(() => undefined);
    if (!step || step.done) return true;
    left -= (step.value as Uint8Array).length;
  }
  return false;
}

/** Closing with data unread sends a reset, which can overtake the answer (RFC 9112, section 9.6). */
function closeGently(chunks: AsyncIterator<unknown>, socket: Connection): void {
  const timer = setTimeout(() => socket.destroy(), LINGER);
  socket.once('close', () => clearTimeout(timer));
  socket.end();
  readAway(chunks, Number.POSITIVE_INFINITY);
}

/** `length` is the whole body's, if that is known. */
export async function dropUpload(chunks: AsyncIterator<unknown>, socket: Connection, length: number): Promise<void> {
  if (!(length > SMALL_REST) && (await readAway(chunks, SMALL_REST))) return;
  const answer = socket._httpMessage;
  if (!answer) return closeGently(chunks, socket);
  answer.shouldKeepAlive = false;
  // The server's own way of closing would not wait for the client.
  socket.destroySoon = () => {};
  answer.once('finish', () => closeGently(chunks, socket));
}
