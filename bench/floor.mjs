// Streams from memory, each way of reading beside its peer: a loop, the last release, or the same without a feature.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { measureFloor } from './floor/measure.mjs';
import { ROWS } from './floor/rows.mjs';
import { RUNTIMES } from './floor/runtimes.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';

const USAGE = `Usage: node bench/floor.mjs [flags]

  --rows A,B       ${Object.keys(ROWS).join(', ')}
  --on A,B         ${Object.keys(RUNTIMES).join(', ')}. All but the first are those of test/runtimes
  --passes N       Timed passes of each side (10)
  --baseline DIR   A built release of jsonweir, for the rows that compare with one
  --shared DIR     The folder with data/football.json, data/earthquakes.json and data/fhir, for even and uneven`;
const TEXT = { type: 'string' };
const FLAGS = { rows: TEXT, on: TEXT, passes: TEXT, baseline: TEXT, shared: TEXT, help: { type: 'boolean' } };

function readNames(flag, list, known) {
  const names = list?.split(',');
  const unknown = names?.find((name) => !Object.hasOwn(known, name));
  if (unknown !== undefined) throw new RangeError(`--${flag} has no "${unknown}"`);
  return names;
}

const options = optionsOrExit((args) => {
  const { help, rows, on, passes, baseline, shared } = parseArgs({ args, options: FLAGS }).values;
  return {
    help,
    rows: readNames('rows', rows, ROWS),
    on: readNames('on', on, RUNTIMES),
    passes: passes && positiveNumber('passes', passes),
    sharedDir: shared && resolve(shared),
    baseline: baseline && resolve(baseline),
  };
}, USAGE);
console.log(await measureFloor(options));
