// Loads the orders of an export into SQLite: node etl.mjs export.json shop.db rejects.ndjson
// Run again after a stop, it goes on after the last batch that was stored. `node:sqlite` needs Node 22.13 or later.
import { open, stat } from 'node:fs/promises';
import { DatabaseSync } from 'node:sqlite';
import { v } from 'jsonweir';
import { openFile } from 'jsonweir/node';

// `v.bigint()` keeps every digit of a 64-bit id, which `JSON.parse` would round.
const Order = v.object({ id: v.bigint(), email: v.string().email(), cents: v.number().int().nonnegative() });

const [exportPath, databasePath, rejectsPath] = process.argv.slice(2);
const database = new DatabaseSync(databasePath);
database.exec(`
  CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY, email TEXT, cents INTEGER) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS progress (export TEXT PRIMARY KEY, items INTEGER, reject_bytes INTEGER)`);

// A count of items means something only in the very same file.
const { size, mtimeMs } = await stat(exportPath);
const exportId = `${exportPath} ${size} ${mtimeMs}`;
const done = database.prepare('SELECT items, reject_bytes FROM progress WHERE export = ?').get(exportId);

// Rejects from after the last commit are about to come again.
const rejects = await open(rejectsPath, 'a');
await rejects.truncate(done?.reject_bytes ?? 0);

const orders = v.stream(v.array(Order), openFile(exportPath), {
  path: 'orders',
  skipItems: done?.items,
  onError: 'skip',
  maxErrors: 100,
  // The stream waits for each write, so rejects cannot pile up in memory.
  onInvalid: ({ line, text, error }) => rejects.appendFile(`${JSON.stringify({ line, text, why: error.message })}\n`),
});

try {
  for await (const batch of orders.batches(500)) {
    await rejects.datasync();
    const rejectBytes = (await rejects.stat()).size;
    const values = batch.flatMap(({ id, email, cents }) => [id, email, cents]);
    // One transaction, so that the rows and the progress cannot disagree.
    database.exec('BEGIN');
    database.prepare(`INSERT OR REPLACE INTO orders VALUES ${batch.map(() => '(?, ?, ?)')}`).run(...values);
    database.prepare('INSERT OR REPLACE INTO progress VALUES (?, ?, ?)').run(exportId, orders.resumeAt, rejectBytes);
    database.exec('COMMIT');
  }
  console.log(`${orders.stats.valid} loaded, ${orders.stats.invalid} rejected`);
} finally {
  database.close();
  await rejects.close();
}
