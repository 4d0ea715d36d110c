// A Cloudflare Worker that validates the JSON array at `env.UPSTREAM` and passes it on as NDJSON.
import { v } from 'jsonweir';

// A Worker may generate code only while it starts, so the schema is compiled here and not in the handler.
const Products = v.compile(v.array(v.object({ sku: v.string().min(1), price: v.number().nonnegative() })));
const encoder = new TextEncoder();

export default {
  async fetch(_request, env) {
    const products = v.stream(Products, fetch(env.UPSTREAM), { maxItemBytes: '1MB', idleTimeout: '30s' });
    const batches = products.batches(100)[Symbol.asyncIterator]();

    function send(controller, { done, value }) {
      if (done) return controller.close();
      controller.enqueue(encoder.encode(value.map((product) => `${JSON.stringify(product)}\n`).join('')));
    }

    // Until the first batch is here, a failure can still have a status of its own.
    let first;
    try {
      first = await batches.next();
    } catch (error) {
      console.error(error.message);
      return new Response('The upstream failed\n', { status: 502 });
    }

    // After that, `pull` rejects and the response breaks off. Closing it would make a part look like the whole.
    const body = new ReadableStream({
      start: (controller) => send(controller, first),
      pull: async (controller) => send(controller, await batches.next()),
      cancel: () => batches.return(),
    });
    return new Response(body, { headers: { 'content-type': 'application/x-ndjson' } });
  },
};
