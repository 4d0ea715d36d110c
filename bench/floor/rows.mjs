import { KB, MB } from '../harness/units.mjs';

const NODES = ['node', 'latest-node'];
const LONG = { size: 5 * MB, calls: 1 };
const LONG_RESPONSE = { ...LONG, isResponse: true };
const BANNED = { ...LONG, format: 'lines', bansCodegen: true };
const ZOD_LOOP = { reader: 'loop', isJitless: true };
const COMPILED_ZOD = { reader: 'json', compiles: true };
const RELEASE = { isBaseline: true };
const LINES = { ...LONG, format: 'lines' };
/** Each text of `workloads/prose.mjs`, with the ASCII of the same layout. */
const TEXTS = {
  russian: 'ascii',
  greek: 'ascii',
  chinese: 'ascii',
  french: 'ascii',
  german: 'ascii',
  emoji: 'ascii',
  english: 'ascii',
  'russian-lines': 'ascii-lines',
  'russian-escaped': 'ascii',
  'russian-short': 'ascii-short',
};

const UNGUESSING = { neverGuesses: true };
const inLines = (workloads, setup) => workloads.map((workload) => ({ ...LINES, workload, ...setup }));
const even = (setup) => [
  ...inLines(['small', 'python', 'wide', 'numeric', 'formats', 'earthquakes'], setup),
  ...['pretty', 'football'].map((workload) => ({ ...LONG, workload, ...setup })),
];
/** One call takes a few milliseconds. */
const DRAINED = { drains: true, calls: 3 };

const loops = (setup) => [false, true].map((decodesWhole) => ({ reader: 'loop', decodesWhole, ...setup }));
const responses = (kilobytes, calls) => ({ size: kilobytes * KB, calls, isResponse: true });
const bothWays = (name, target) => [
  { ...target, name: `${name}, toArray()`, subject: { collects: true } },
  { ...target, name: `${name}, for await` },
];
const iteratedAndDrained = (name, target, cases) => [
  { ...target, name: `${name}, for await`, cases },
  { ...target, name: `${name}, drain()`, cases: cases.map((each) => ({ ...each, drains: true })) },
];
const withLimit = (limit) =>
  iteratedAndDrained(`With ${limit}, over the same without`, { least: 0.95, subject: { limit }, peers: [{}] }, [
    { ...LONG, format: 'lines' },
  ]);
const asRecord = (name, keys) =>
  iteratedAndDrained(
    `${name}, over an array`,
    { least: 0.8, subject: { keys }, peers: [{}] },
    ['v', 'zod', 'valibot'].map((library) => ({ ...LONG, library })),
  );

/**
 * A row is a list of targets. Each gives the speed of its `subject` over the fastest of its `peers`, as the geometric
 * mean over its `cases`. A side's setup is the defaults of `measure.mjs`, then the case, then the side's own members.
 */
export const ROWS = {
  worker: [
    ['A Worker, over one with v.compile', {}],
    ['The same with a schema made in the handler', { remakesSchema: true }],
  ].map(([name, subject]) => ({
    name,
    least: 0.65,
    on: ['workerd'],
    cases: [LONG_RESPONSE],
    subject,
    peers: [{ compiles: true }],
  })),
  'no-codegen': [
    { name: "No new Function, over the loop with Zod's interpreter", least: 2.5, cases: [BANNED], peers: [ZOD_LOOP] },
  ],
  'no-wasm': [
    {
      name: 'No WebAssembly either, over that loop',
      least: 1,
      cases: [BANNED],
      subject: { lacksWasm: true },
      peers: [ZOD_LOOP],
    },
  ],
  '2kb': bothWays('2 KB over json() and Zod', { least: 0.55, cases: [responses(2, 2500)], peers: [COMPILED_ZOD] }),
  'new-schema': [
    {
      name: '2 KB with a schema for each request, on both sides',
      least: 0.7,
      cases: [{ ...responses(2, 200), remakesSchema: true }],
      subject: { collects: true },
      peers: [{ reader: 'json' }, { reader: 'json', isJitless: true }],
    },
  ],
  '100kb': bothWays('100 KB over json() and Zod', { least: 1.3, cases: [responses(100, 50)], peers: [COMPILED_ZOD] }),
  'first-call': [2, 100].map((kilobytes) => ({
    name: `The first call on ${kilobytes} KB, over the baseline`,
    least: 1.4,
    cases: [{ ...responses(kilobytes, 1), isFirstCall: true, collects: true }],
    peers: [RELEASE],
  })),
  text: Object.keys(TEXTS).map((workload) => ({
    name: `${workload}, over the JSON.parse loop`,
    least: 1.1,
    cases: [{ ...LINES, workload }],
    peers: loops({ onlyParses: true }),
  })),
  'text-drain': Object.entries(TEXTS).map(([workload, ascii]) => ({
    name: `drain() on ${workload}, over ${ascii}`,
    least: 0.7,
    // One call takes about a millisecond.
    cases: [{ ...LINES, workload, reader: 'drain', calls: 5 }],
    peers: [{ workload: ascii }],
  })),
  'ascii-text': ['jsonweir', 'drain'].map((reader) => ({
    name: `ASCII text by ${reader}, over the baseline`,
    least: 0.97,
    cases: ['ascii', 'ascii-lines', 'ascii-short', 'escapes'].map((workload) => ({ ...LINES, workload, reader })),
    peers: [RELEASE],
  })),
  rewrite: ['small', 'logs', 'events'].map((workload) => ({
    name: `toJSONStream() on ${workload}, over a loop that parses, validates and stringifies`,
    least: 1.8,
    cases: [{ ...LINES, workload }],
    subject: { reader: 'rewrite' },
    peers: loops({ compiles: true, writes: true }),
  })),
  limits: ['timeout', 'idleTimeout', 'signal'].flatMap(withLimit),
  record: asRecord('A record', 'any'),
  'record-pattern': asRecord('A record whose keys have a pattern', 'pattern'),
  even: [
    { name: 'drain() on even records, over the baseline', least: 1.6, cases: even(DRAINED), peers: [RELEASE] },
    { name: 'forEach on them', least: 1.15, cases: even({ view: 'none' }), peers: [RELEASE] },
  ],
  uneven: [
    ['drain() on uneven records', 1.1, inLines(['webhooks', 'fhir', 'audit'], DRAINED), 0.97],
    ['Shuffled keys', 0.95, inLines(['shuffled'], DRAINED)],
    ['A new layout every 100 items', 0.95, inLines(['changing'], DRAINED)],
    ['2 KB', 0.95, [{ ...responses(2, 1000), collects: true }]],
  ].map(([name, least, cases, leastOfAny]) => ({
    name: `${name}, over no guessing`,
    least,
    leastOfAny,
    cases,
    peers: [UNGUESSING],
  })),
  copy: [
    {
      name: 'toJSONStream() with every member kept, over the baseline',
      least: 2,
      cases: inLines(['small', 'logs', 'events', 'numeric'], { reader: 'rewrite' }),
      peers: [RELEASE],
    },
  ],
  views: Object.entries({ filterAndMap: 0.9, withSource: 0.6 }).map(([view, least]) => ({
    name: `${view}, over forEach`,
    least,
    cases: inLines(['small', 'logs', 'events'], { view: 'none' }),
    subject: { view },
    peers: [{}],
  })),
  mini: Object.entries({ lines: loops({}), array: [{ reader: 'whole' }] }).map(([format, peers]) => ({
    name: `jsonweir/mini on ${format}, over JSON.parse and the schema`,
    least: 0.9,
    cases: inLines(['small', 'logs', 'events'], { format, view: 'none' }),
    subject: { isMini: true },
    peers,
  })),
  long: [
    {
      name: 'Long streams, over the baseline',
      least: 0.97,
      on: [...NODES, 'bun', 'workerd'],
      // In a Worker, the baseline is fast only with `v.compile`.
      cases: Object.entries({ small: 'lines', logs: 'array', events: 'lines', numeric: 'array' }).map(
        ([workload, format]) => ({ ...LONG, workload, format, compilesInWorker: true }),
      ),
      peers: [RELEASE],
    },
  ],
};

export const runtimesOf = (target) => target.on ?? NODES;
