const ARRAY = ['array'];
const LINES = ['lines'];

/**
 * - `reader` names a module here. Its `createReader({ workload, format, validate })` returns
 *   `read(input, deliver)`, which passes on each valid item and may resolve to jsonweir's `stats`.
 * - `validator` names a module in `../validators`, which supplies `validate`.
 * - Rows with one `column` are variants: the fastest stands for it in each case.
 * - `sizeShare` gives a slow peer only the start of the data.
 * - Optional too: `formats`, `nodeFlags`, and `deliversInvalid` for a row that validates nothing.
 */
export const CONTENDERS = [
  { name: 'jsonweir', reader: 'jsonweir' },
  { name: 'split+ajv', column: 'loop', reader: 'split-lines', validator: 'ajv', formats: LINES },
  { name: 'split+zod', column: 'loop', reader: 'split-lines', validator: 'zod', formats: LINES },
  { name: 'whole+ajv', column: 'loop', reader: 'whole-file', validator: 'ajv', formats: ARRAY },
  { name: 'whole+zod', column: 'loop', reader: 'whole-file', validator: 'zod', formats: ARRAY },
  { name: 'scan+ajv', column: 'loop', reader: 'scan-array', validator: 'ajv', formats: ARRAY },
  { name: 'scan+zod', column: 'loop', reader: 'scan-array', validator: 'zod', formats: ARRAY },
  { name: 'readline', reader: 'readline', validator: 'zod', formats: LINES },
  { name: 'streamparser', reader: 'streamparser', validator: 'zod', sizeShare: 1 / 4 },
  { name: 'stream-json', reader: 'stream-json', validator: 'zod', sizeShare: 1 / 4 },
  { name: 'parse-only', reader: 'whole-file', validator: 'none', deliversInvalid: true },
].map((contender) => ({ column: contender.name, ...contender }));

export const COLUMNS = [...new Set(CONTENDERS.map((contender) => contender.column))];

export const contenderNamed = (name) => CONTENDERS.find((contender) => contender.name === name);
