// Infers schemas from the first rows of real data, sorted by each column, and counts the later rows that an enum refuses.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromJSONSchema } from 'jsonweir/json-schema';
import { fullBudget, Shape } from '../build/cli/infer/shape.js';
import { toJsonSchema } from '../build/cli/infer/to-json-schema.js';

const MOST_REFUSED = 0.01;
const [shared] = process.argv.slice(2);
if (!shared) throw new Error('Usage: node scripts/infer-samples.mjs <folder that holds data/>');
const read = (name) => JSON.parse(readFileSync(join(shared, 'data', name), 'utf8'));
const { features } = read('earthquakes.json');
const SETS = {
  football: read('football.json'),
  earthquakes: features,
  'their properties': features.map(({ properties }) => properties),
};

const columnsOf = (value) =>
  typeof value === 'object' && value !== null
    ? Object.keys(value).flatMap((key) => columnsOf(value[key]).map((path) => [key, ...path]))
    : [[]];
const ORDERS = {
  up: (a, b) => (a > b) - (a < b),
  down: (a, b) => (a < b) - (a > b),
  'as text': (a, b) => String(a).localeCompare(String(b)),
  'nulls last': (a, b) => (a === null) - (b === null) || (a > b) - (a < b),
};

let [samples, failed, enums] = [0, 0, 0];
for (const [name, all] of Object.entries(SETS)) {
  for (const column of [[], ...columnsOf(all[0])]) {
    const cell = (row) => (column.length === 0 ? 0 : column.reduce((value, key) => value[key], row));
    for (const [order, compare] of Object.entries(ORDERS)) {
      const rows = all.toSorted((a, b) => compare(cell(a), cell(b)));
      for (const count of [100, 1000]) {
        const shape = new Shape(fullBudget());
        for (const row of rows.slice(0, count)) shape.add(row);
        shape.settle(true);
        const text = toJsonSchema(shape);
        const schema = fromJSONSchema(JSON.parse(text));
        const issues = rows
          .slice(count)
          .flatMap(
            (row) => schema.safeParse(row).error?.issues.find(({ code }) => code === 'invalid_enum_value') ?? [],
          );
        samples++;
        enums += text.split('"enum"').length - 1;
        if (issues.length <= MOST_REFUSED * (rows.length - count)) continue;
        failed++;
        console.log(
          `FAIL ${name}, ${count} rows by ${column.join('.')} ${order}: ${issues.length} refused, as at ${issues[0].path.join('.')}`,
        );
      }
    }
  }
}
console.log(`${samples - failed} of ${samples} samples passed, with ${enums} enums in all`);
process.exitCode = failed === 0 ? 0 : 1;
