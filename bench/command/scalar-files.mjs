// Lines that are nearly all escapes, or floats: what `--strict` has to look at one by one.
import { closeSync, openSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SCHEMA_FILE } from './files.mjs';

const folder = dirname(SCHEMA_FILE);
/** The first code point of each, and how many follow. */
const SCRIPTS = [
  [0x430, 32],
  [0x4e00, 20_000],
  [0xac00, 11_172],
  [0x1f600, 64],
];

export const TEXT_SCHEMA_FILE = join(folder, 'text-schema.json');
writeFileSync(TEXT_SCHEMA_FILE, JSON.stringify({ properties: { text: { type: 'string' } }, required: ['text'] }));

export const FLOATS_SCHEMA_FILE = join(folder, 'floats-schema.json');
const values = { type: 'array', items: { type: 'number' } };
writeFileSync(FLOATS_SCHEMA_FILE, JSON.stringify({ properties: { values }, required: ['values'] }));

/** Russian, Chinese and Korean words and emoji, with every character escaped, as Python writes them by default. */
export const writeEscapedLines = (size) =>
  writeRepeated('escaped.ndjson', size, (id, below) => {
    const word = () => {
      const [first, count] = SCRIPTS[below(SCRIPTS.length)];
      return String.fromCodePoint(...Array.from({ length: 1 + below(6) }, () => first + below(count)));
    };
    const text = Array.from({ length: 3 + below(20) }, word).join(' ');
    return JSON.stringify({ id, text }).replace(
      /[^ -~]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  });

/** Measurements of 2 to 17 digits, each with an exponent. One in ten has any exponent that a float can. */
export const writeFloatLines = (size) =>
  writeRepeated('floats.ndjson', size, (id, below) => {
    const exponent = () => (below(10) === 0 ? below(614) - 307 : below(40) - 20);
    const float = () => ((below(2 ** 30) / 2 ** 27 + 1) * 10 ** exponent()).toExponential(1 + below(16));
    return `{"id":${id},"values":[${Array.from({ length: 16 }, float)}]}`;
  });

/** Repeats some MB of lines, which is more than a processor can learn the branches of. */
function writeRepeated(name, size, lineOf) {
  let state = 1;
  const below = (count) => {
    state = (state * 48_271) % (2 ** 31 - 1);
    return state % count;
  };
  const block = Buffer.from(Array.from({ length: 10_000 }, (_, id) => `${lineOf(id, below)}\n`).join(''));
  const path = join(folder, name);
  const file = openSync(path, 'w');
  for (let written = 0; written < size; written += block.length) writeSync(file, block);
  closeSync(file);
  return { path, bytes: statSync(path).size };
}
