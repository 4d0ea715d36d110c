import { earthquakes } from './earthquakes.mjs';
import { escapes } from './escapes.mjs';
import { events } from './events.mjs';
import { football } from './football.mjs';
import { formats } from './formats.mjs';
import { logs } from './logs.mjs';
import { numeric } from './numeric.mjs';
import { payloads } from './payloads.mjs';
import { smallRecords } from './small-records.mjs';
import { wideRecords } from './wide-records.mjs';

// A line break is always escaped inside a string, so every raw one is layout.
const spacedLikePython = (item) => JSON.stringify(item, null, 1).replace(/,\n */g, ', ').replace(/\n */g, '');

const pagesOf = ({ schema, items }, count) => ({
  schema: (s) => s.object({ rows: s.array(schema(s)) }),
  items(random) {
    const next = items(random);
    return () => ({ rows: random.list(count, next) });
  },
});

/**
 * - `schema(s)` builds the item schema from `v` or from Zod, so that every contender has the same checks.
 * - `items(random, sharedDir)` returns a function that gives the next item.
 * - Optional: `serialize(item)`, `formats`, `chunkBytes`, `damagedShare`, `sharedFile`, `arrayTexts(sharedDir)`,
 *   `isGzipped`, and `only`: the contenders of a workload that has a target of its own and counts in no mean.
 */
export const WORKLOADS = [
  { name: 'small', ...smallRecords() },
  { name: 'non-ascii', ...smallRecords({ nonAsciiShare: 0.3 }) },
  { name: 'python', ...smallRecords(), serialize: spacedLikePython },
  { name: 'wide', ...wideRecords },
  { name: 'logs', ...logs },
  { name: 'events', ...events },
  { name: 'numeric', ...numeric },
  { name: '4-kb-chunks', ...smallRecords(), chunkBytes: 4096 },
  {
    name: 'pretty',
    ...smallRecords(),
    serialize: (item) => `\n${JSON.stringify(item, null, 2)}`.replaceAll('\n', '\n  '),
    formats: ['array'],
  },
  { name: 'escapes', ...escapes },
  { name: 'unknown', ...payloads },
  { name: 'formats', ...formats },
  // Some damage leaves an item valid, so this share makes a tenth of them invalid.
  { name: 'invalid', ...smallRecords(), damagedShare: 0.117 },
  { name: 'football', ...football },
  { name: 'earthquakes', ...earthquakes },
  { name: 'large-items', ...pagesOf(smallRecords(), 2050), only: ['jsonweir', 'baseline'] },
  { name: 'off-path', ...smallRecords(), formats: ['array'], only: ['drain', 'pass-over'] },
  { name: 'gzip', ...smallRecords(), formats: ['lines'], isGzipped: true, only: ['drain', 'baseline-drain', 'gunzip'] },
];

export const workloadNamed = (name) => WORKLOADS.find((workload) => workload.name === name);
