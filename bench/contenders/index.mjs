const ARRAY = ['array'];
const LINES = ['lines'];
const BAN = ['--disallow-code-generation-from-strings'];
const SMALL_LINES = { workloads: ['small'], formats: LINES };
const UNCHECKED = { validator: 'none', deliversInvalid: true };
const NO_ITEMS = { onlyCounts: true, findsNoItems: true };

/**
 * - `reader` names a module here. Its `createReader({ workload, format, contender, validate })` returns
 *   `read(input, deliver)`, which passes on each valid item and may resolve to jsonweir's `stats`.
 * - `validator` names a module in `../validators`, which supplies `validate`.
 * - Rows with one `column` are variants: the fastest stands for it in each case.
 * - `sizeShare` gives a slow peer only the start of the data.
 * - Optional too: `formats`, `workloads`, `nodeFlags`; `deliversInvalid` for a row that validates nothing, `onlyCounts`
 *   for one that delivers nothing, `findsNoItems`, `casts` for one that mends some of the damaged sample, and
 *   `isBaseline` for one that runs the package which `--baseline` names.
 */
export const CONTENDERS = [
  { name: 'jsonweir', reader: 'jsonweir' },
  { name: 'split+ajv', column: 'loop', reader: 'split-lines', validator: 'ajv', formats: LINES },
  { name: 'split+zod', column: 'loop', reader: 'split-lines', validator: 'zod', formats: LINES },
  { name: 'whole+ajv', column: 'loop', reader: 'whole-file', validator: 'ajv', formats: ARRAY },
  { name: 'whole+zod', column: 'loop', reader: 'whole-file', validator: 'zod', formats: ARRAY },
  { name: 'scan+ajv', column: 'loop', reader: 'scan-array', validator: 'ajv', formats: ARRAY },
  { name: 'scan+zod', column: 'loop', reader: 'scan-array', validator: 'zod', formats: ARRAY },
  { name: 'split+ata', column: 'loop', reader: 'split-lines', validator: 'ata', formats: LINES },
  { name: 'whole+ata', column: 'loop', reader: 'whole-file', validator: 'ata', formats: ARRAY },
  { name: 'scan+ata', column: 'loop', reader: 'scan-array', validator: 'ata', formats: ARRAY },
  { name: 'readline', reader: 'readline', validator: 'zod', formats: LINES },
  { name: 'streamparser', reader: 'streamparser', validator: 'zod', sizeShare: 1 / 4 },
  { name: 'stream-json', reader: 'stream-json', validator: 'zod', sizeShare: 1 / 4 },
  { name: 'parse-only', reader: 'whole-file', validator: 'none', deliversInvalid: true },
  { name: 'drain', reader: 'jsonweir', onlyCounts: true },
  { name: 'forEach', reader: 'jsonweir', usesCallback: true },
  { name: 'baseline', reader: 'jsonweir', isBaseline: true },
  { name: 'baseline-drain', reader: 'jsonweir', isBaseline: true, onlyCounts: true },
  { name: 'no-schema', reader: 'jsonweir', notation: 'none', deliversInvalid: true },
  { name: 'split', column: 'parse-loop', reader: 'split-lines', formats: LINES, ...UNCHECKED },
  { name: 'whole', column: 'parse-loop', reader: 'whole-file', formats: ARRAY, ...UNCHECKED },
  { name: 'scan', column: 'parse-loop', reader: 'scan-array', formats: ARRAY, ...UNCHECKED },
  { name: 'pass-over', reader: 'jsonweir', isOffPath: true, workloads: ['off-path'], ...NO_ITEMS },
  { name: 'gunzip', reader: 'gunzip', workloads: ['gzip'], ...NO_ITEMS },
  { name: 'collect', reader: 'jsonweir', onError: 'collect', workloads: ['invalid'] },
  { name: 'zod-item', reader: 'jsonweir', notation: 'zod' },
  { name: 'refined', reader: 'jsonweir', notation: 'zod-refined', ...SMALL_LINES },
  { name: 'refined-loop', reader: 'split-lines', validator: 'zod-refined', ...SMALL_LINES },
  { name: 'valibot-item', reader: 'jsonweir', notation: 'valibot', ...SMALL_LINES },
  { name: 'arktype-item', reader: 'jsonweir', notation: 'arktype', ...SMALL_LINES },
  { name: 'readline-arktype', reader: 'readline', validator: 'arktype', ...SMALL_LINES },
  { name: 'no-codegen', reader: 'jsonweir', formats: LINES, nodeFlags: BAN, sizeShare: 1 / 2 },
  {
    name: 'readline-no-codegen',
    reader: 'readline',
    validator: 'zod-interpreted',
    formats: LINES,
    nodeFlags: BAN,
    sizeShare: 1 / 2,
  },
  { name: 'interface', reader: 'jsonweir', notation: 'interface', workloads: ['small'] },
  { name: 'guards', reader: 'jsonweir', notation: 'guards', workloads: ['small'], casts: true },
  { name: 'steps', reader: 'jsonweir', notation: 'steps', workloads: ['small'] },
].map((contender) => ({ column: contender.name, ...contender }));

export const COLUMNS = [...new Set(CONTENDERS.map((contender) => contender.column))];

/** Other ways to run jsonweir, and the peer that belongs to one of them. */
export const VARIANT_COLUMNS = COLUMNS.slice(COLUMNS.indexOf('drain'));

export const contenderNamed = (name) => CONTENDERS.find((contender) => contender.name === name);
