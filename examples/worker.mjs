// A Cloudflare Worker that validates the JSON array at `env.UPSTREAM` and passes it on as NDJSON.
import { v } from 'jsonweir';

const Products = v.array(v.object({ sku: v.string().min(1), price: v.number().nonnegative() }));

export default {
  fetch: (_request, env) =>
    v
      .stream(Products, fetch(env.UPSTREAM), { maxItemBytes: '1MB', idleTimeout: '30s' })
      .toResponse()
      // A failure after the first item breaks the response off instead.
      .catch(() => new Response('The upstream failed\n', { status: 502 })),
};
