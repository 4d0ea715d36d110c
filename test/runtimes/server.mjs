// The loopback server from which every runtime fetches.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { ROWS, toLines } from './guest/rows.mjs';

export const send =
  (body, headers = {}, status = 200) =>
  (_request, response) =>
    response.writeHead(status, headers).end(body);

/** Sends `body` without the last chunk that says that it is complete. */
export const drop = (body) => (_request, response) => response.write(body, () => response.socket.end());

/** Drops every request for the whole, so only a client that asks for the rest can finish. */
function resumable(body, headers) {
  return (request, response) => {
    const start = Number(/^bytes=(\d+)-$/.exec(request.headers.range)?.[1] ?? 0);
    const common = { ...headers, etag: '"1"', 'content-length': body.length - start };
    if (start === 0) return drop(body.subarray(0, body.length >> 1))(request, response.writeHead(200, common));
    const range = `bytes ${start}-${body.length - 1}/${body.length}`;
    response.writeHead(206, { ...common, 'content-range': range }).end(body.subarray(start));
  };
}

/** A response that gets one more line for each request to `next`. `closed` is answered once its client has hung up. */
function trickle() {
  let open;
  const sendNext = () => open.response.write(toLines([ROWS[open.count++]]));
  return {
    '/trickle/open': (_request, response) => {
      // Without a type, a browser holds the first bytes back to guess one.
      response.setHeader('content-type', 'application/x-ndjson');
      open = { response, count: 0, closed: once(response, 'close') };
      sendNext();
    },
    '/trickle/next': (_request, response) => response.end('', sendNext),
    '/trickle/closed': (_request, response) => open.closed.then(() => response.end('closed')),
  };
}

function fixtures() {
  const lines = Buffer.from(toLines(ROWS));
  const gzipped = gzipSync(lines);
  const megabyte = `${'1'.padEnd(1023)}\n`.repeat(1024);
  return {
    ...trickle(),
    '/rows.json': send(JSON.stringify(ROWS)),
    // The members meet inside a line.
    '/two-members.gz': send(Buffer.concat([gzipSync(lines.subarray(0, 100_001)), gzipSync(lines.subarray(100_001))])),
    '/truncated.gz': send(gzipped.subarray(0, gzipped.length >> 1)),
    // More than a Worker's 128 MB.
    '/bomb.gz': send(gzipSync(Buffer.alloc(200 * megabyte.length, megabyte))),
    '/unavailable': send('[]', {}, 503),
    '/dropped.ndjson': drop(toLines(ROWS.slice(0, 1000))),
    '/stalled.ndjson': (_request, response) => response.write(toLines(ROWS.slice(0, 3))),
    '/resumable.ndjson': resumable(lines),
    '/resumable-encoded.ndjson': resumable(gzipped, { 'content-encoding': 'gzip' }),
  };
}

/** Calls `use` with `{ origin, routes }`. `routes` maps paths to handlers, and may be added to. */
export async function withServer(use) {
  const routes = fixtures();
  const server = createServer((request, response) => (routes[request.url] ?? send('', {}, 404))(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await use({ origin: `http://127.0.0.1:${server.address().port}`, routes });
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
