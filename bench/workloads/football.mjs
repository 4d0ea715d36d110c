import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repeat } from './repeat.mjs';

const sharedFile = 'data/football.json';
const readText = (sharedDir) => readFileSync(join(sharedDir, sharedFile), 'utf8');

export const football = {
  sharedFile,

  schema(s) {
    const score = s.number().int().min(0).nullable();
    return s.object({
      date: s.string().regex(/^\d{4}-\d{2}-\d{2}$/),
      division: s.string().min(1),
      home_team: s.string().min(1),
      away_team: s.string().min(1),
      home_score: score,
      away_score: score,
    });
  },

  items: (_random, sharedDir) => repeat(JSON.parse(readText(sharedDir))),

  // Keeps the file's own layout. Matches are flat objects, so a pattern can cut them out.
  arrayTexts: (sharedDir) => readText(sharedDir).match(/\s*\{[^{}]*\}/g),
};
