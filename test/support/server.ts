import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** A loopback server that lasts as long as the test. `answer` also gets the number of earlier requests. */
export async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) => answer(response, request, requests.push(request) - 1));
  /** Resolves when the first response is over, for whatever reason. */
  const closed = new Promise((resolve) =>
    server.on('request', (_, response) => response.on('close', () => resolve(true))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `http://127.0.0.1:${server.address().port}/`, server, requests, closed };
}
