// The loop that validates many small files, in a folder or in a zip archive, with Ajv.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';

const [schemaFile, input] = process.argv.slice(2);
const isValid = addFormats(new Ajv()).compile(JSON.parse(readFileSync(schemaFile, 'utf8')));
let valid = 0;
if (input.endsWith('.zip')) {
  const { strFromU8, unzipSync } = await import('fflate');
  for (const bytes of Object.values(unzipSync(readFileSync(input)))) valid += isValid(JSON.parse(strFromU8(bytes)));
} else {
  for (const name of readdirSync(input)) valid += isValid(JSON.parse(readFileSync(join(input, name), 'utf8')));
}
console.log(JSON.stringify({ valid }));
