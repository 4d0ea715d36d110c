// Loads the orders of an export into SQLite: node etl.mjs export.json shop.db rejects.ndjson
// Run again after a stop, it goes on after the last batch that was stored. `node:sqlite` needs Node 22.13 or later.
import { open, realpath, stat } from 'node:fs/promises';
import { DatabaseSync } from 'node:sqlite';
import { v } from 'jsonweir';
import { openFile } from 'jsonweir/node';

// `v.bigint()` keeps every digit of a 64-bit id, which `JSON.parse` would round.
const Order = v.object({ id: v.bigint(), email: v.string().email(), cents: v.number().int().nonnegative() });
// For one export, however many runs it takes.
const MAX_REJECTS = 100;

const [exportPath, databasePath, rejectsPath] = process.argv.slice(2);
const database = new DatabaseSync(databasePath);
database.exec(`
  CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY, email TEXT, cents INTEGER) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS loads (export TEXT PRIMARY KEY, items INTEGER, rejected INTEGER)`);

// A count of items means something only in the very same file.
const { size, mtimeMs } = await stat(exportPath);
const exportId = `${await realpath(exportPath)} ${size} ${mtimeMs}`;
const done = database.prepare('SELECT * FROM loads WHERE export = ?').get(exportId) ?? { items: 0, rejected: 0 };
if (done.rejected > MAX_REJECTS) throw new Error(`${exportPath} has more than ${MAX_REJECTS} invalid orders`);

// Other exports may share this file, so it is only ever added to. A crash may have left half a line.
const rejects = await open(rejectsPath, 'a+');
const earlier = await rejects.readFile('utf8');
if (earlier !== '' && !earlier.endsWith('\n')) await rejects.appendFile('\n');
const written = new Set(earlier.split('\n'));
const rejectedIndexes = [];

const orders = v.stream(v.array(Order), openFile(exportPath), {
  path: 'orders',
  skipItems: done.items,
  onError: 'skip',
  maxErrors: MAX_REJECTS - done.rejected,
  // The stream waits for each write, so no commit gets ahead of a reject.
  async onInvalid({ index, line, text, error }) {
    rejectedIndexes.push(index);
    const reject = JSON.stringify({ export: exportId, index, line, text, why: error.message });
    // Those after the last commit come again in the next run.
    if (!written.has(reject)) await rejects.appendFile(`${reject}\n`);
  },
});

async function store(batch) {
  await rejects.datasync();
  const items = orders.resumeAt;
  // The next run meets the rejects from `resumeAt` on again, and counts them then.
  const rejected = done.rejected + rejectedIndexes.filter((index) => index < items).length;
  const insert = database.prepare('INSERT OR REPLACE INTO orders VALUES (?, ?, ?)');
  // One transaction, so that the rows and the progress cannot disagree.
  database.exec('BEGIN');
  for (const { id, email, cents } of batch) insert.run(id, email, cents);
  database.prepare('INSERT OR REPLACE INTO loads VALUES (?, ?, ?)').run(exportId, items, rejected);
  database.exec('COMMIT');
}

try {
  for await (const batch of orders.batches(500)) await store(batch);
  // Rejects may follow the last valid order.
  await store([]);
  console.log(`${orders.stats.valid} loaded, ${orders.stats.invalid} rejected`);
} finally {
  database.close();
  await rejects.close();
}
