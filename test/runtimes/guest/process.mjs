// The entry for Node, Bun and Deno, which have `jsonweir/node` as well.
import { writeFileSync } from 'node:fs';
import process from 'node:process';
import { v } from 'jsonweir';
import { openFile, openUrl } from 'jsonweir/node';
import { outcomesOf, same, untilFailure } from './expect.mjs';
import { ROWS, toLines } from './rows.mjs';
import { makeSchemas, SCENARIOS } from './scenarios.mjs';

const FILE_SCENARIOS = {
  async openFile({ Row }) {
    // Long enough for both of its buffers to be reused.
    const rows = Array(5).fill(ROWS).flat();
    writeFileSync('rows.ndjson', toLines(rows));
    same(await v.streamLines(Row, openFile('rows.ndjson')).toArray(), rows);
    same((await untilFailure(v.streamLines(Row, openFile('missing.ndjson')))).error.code, 'ENOENT');
  },
};

const URL_SCENARIOS = {
  async 'openUrl resumes'({ Row, origin }) {
    same(await v.streamLines(Row, openUrl(`${origin}/resumable.ndjson`)).toArray(), ROWS);
  },

  async 'openUrl resumes under Content-Encoding'({ Row, origin }) {
    same(await v.streamLines(Row, openUrl(`${origin}/resumable-encoded.ndjson`)).toArray(), ROWS);
  },
};

const scenarios = { ...SCENARIOS, ...FILE_SCENARIOS, ...URL_SCENARIOS };
const context = { ...makeSchemas(), origin: process.argv[2], scans: true };
console.log(JSON.stringify(await outcomesOf(scenarios, context)));
