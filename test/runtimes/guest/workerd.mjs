import { v } from 'jsonweir';
import { outcomesOf } from './expect.mjs';
import { makeSchemas, SCENARIOS } from './scenarios.mjs';

const SCHEMAS = { compiled: makeSchemas(v.compile), plain: makeSchemas() };

export default {
  async fetch(request, env) {
    const query = new URL(request.url).searchParams;
    // Too late to generate code, and `v.compile` must not throw for that.
    const schemas = SCHEMAS[query.get('schemas')] ?? makeSchemas(query.has('compile') ? v.compile : undefined);
    if (request.method === 'GET') {
      return Response.json(await outcomesOf(SCENARIOS, { ...schemas, origin: env.ORIGIN, scans: true }));
    }
    const rows = v.stream(schemas.Rows, request);
    return Response.json({ rows: await rows.toArray(), compiled: rows.stats.compiled });
  },
};
