// Draws the README's chart from what `run.mjs --json` saved. The last Node version of the run is shown.
import { readFileSync } from 'node:fs';
import { bestOf, SUBJECT } from './harness/comparison.mjs';
import { geometricMean } from './harness/statistics.mjs';

const LABELS = {
  [SUBJECT]: 'jsonweir',
  loop: 'Hand-written loop, Ajv or Zod',
  'parse-loop': 'JSON.parse, no validation',
  'stream-json': 'stream-json with Zod',
  streamparser: '@streamparser/json with Zod',
};
const PANELS = { array: 'A JSON array', lines: 'NDJSON' };
const [WIDTH, BAR_START, BAR_ROOM, ROW] = [720, 230, 420, 26];

if (process.argv.length !== 3) {
  console.error('Usage: node bench/chart.mjs RESULTS.json > docs/internals/speed.svg');
  process.exit(2);
}
const { node, cases } = JSON.parse(readFileSync(process.argv[2], 'utf8')).runs.at(-1);

const panels = Object.entries(PANELS).map(([format, title]) => {
  const own = cases.filter((measured) => measured.format === format && !measured.standsApart);
  const bars = Object.keys(LABELS).map((column) => ({
    column,
    speed: geometricMean(own.map((measured) => bestOf(measured, column).mbPerSecond)),
  }));
  return { title: `${title}, ${own.length} workloads`, bars: bars.sort((a, b) => b.speed - a.speed) };
});
const fastest = Math.max(...panels.map(({ bars }) => bars[0].speed));

const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}"${attributes}>${content}</text>`;
const BOLD = ' font-weight="bold"';
const heading = `Throughput in MB/s, geometric mean, Node ${node}`;
const shapes = [text(16, 28, heading, `${BOLD} font-size="16"`)];
let y = 36;
for (const { title, bars } of panels) {
  y += ROW;
  shapes.push(text(16, y, title, BOLD));
  for (const { column, speed } of bars) {
    y += ROW;
    const length = Math.round((BAR_ROOM * speed) / fastest);
    const colour = column === SUBJECT ? '#0b6bcb' : '#a5aeb8';
    shapes.push(
      text(BAR_START - 10, y, LABELS[column], ' text-anchor="end"'),
      `<rect x="${BAR_START}" y="${y - 14}" width="${length}" height="18" fill="${colour}"/>`,
      text(BAR_START + length + 6, y, speed.toFixed(0)),
    );
  }
  y += 10;
}
console.log(`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + 10}" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>${heading}</title>
<rect width="100%" height="100%" fill="#fff"/>
${shapes.join('\n')}
</svg>`);
