import { v } from 'jsonweir';
import { outcomesOf } from './expect.mjs';
import { makeSchemas, SCENARIOS } from './scenarios.mjs';

const precompiled = makeSchemas(v.compile);

export default {
  async fetch(request, env) {
    const query = new URL(request.url).searchParams;
    const generates = query.get('schemas') === 'start-up';
    // Too late to have an effect, and `v.compile` must not throw for that.
    const schemas = generates ? precompiled : makeSchemas(query.has('compile') ? v.compile : undefined);
    if (request.method === 'GET') {
      return Response.json(await outcomesOf(SCENARIOS, { ...schemas, origin: env.ORIGIN, generates }));
    }
    const rows = v.stream(schemas.Rows, request);
    return Response.json({ rows: await rows.toArray(), compiled: rows.stats.compiled });
  },
};
