// As a user would write it: nothing happens at start-up but the import.
import { v } from 'jsonweir';

export default {
  async fetch(request) {
    const rows = v.stream(v.array(v.object({ id: v.number(), name: v.string() })), request);
    return Response.json({ rows: await rows.toArray(), compiled: rows.stats.compiled });
  },
};
