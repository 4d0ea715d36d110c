import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repeat } from './repeat.mjs';

const sharedFile = 'data/earthquakes.json';

export const earthquakes = {
  sharedFile,

  schema: (s) =>
    s.object({
      type: s.literal('Feature'),
      properties: s.object({
        mag: s.number().min(-2).max(10),
        place: s.string(),
        time: s.number().int(),
        updated: s.number().int(),
        tz: s.number().int(),
        url: s.string(),
        detail: s.string(),
        felt: s.number().int().nullable(),
        cdi: s.number().nullable(),
        mmi: s.number().nullable(),
        alert: s.string().nullable(),
        status: s.enum(['automatic', 'reviewed', 'deleted']),
        tsunami: s.number().int().min(0).max(1),
        sig: s.number().int().min(0),
        net: s.string(),
        code: s.string(),
        ids: s.string(),
        sources: s.string(),
        types: s.string(),
        nst: s.number().int().nullable(),
        dmin: s.number().nullable(),
        rms: s.number().nullable(),
        gap: s.number().nullable(),
        magType: s.string(),
        type: s.string(),
        title: s.string(),
      }),
      geometry: s.object({
        type: s.literal('Point'),
        coordinates: s.tuple([s.number().min(-180).max(180), s.number().min(-90).max(90), s.number()]),
      }),
      id: s.string().min(1),
    }),

  items: (_random, sharedDir) => repeat(JSON.parse(readFileSync(join(sharedDir, sharedFile), 'utf8')).features),
};
