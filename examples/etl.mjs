// Loads the orders of an export into SQLite, all or nothing: node etl.mjs export.json shop.db rejects.ndjson
// `node:sqlite` needs Node 22.13 or later.
import { open } from 'node:fs/promises';
import { DatabaseSync } from 'node:sqlite';
import { v } from 'jsonweir';
import { openFile } from 'jsonweir/node';

// `v.bigint()` keeps every digit of a 64-bit id, which `JSON.parse` would round.
const Order = v.object({ id: v.bigint(), email: v.string().email(), cents: v.number().int().nonnegative() });

const [exportPath, databasePath, rejectsPath] = process.argv.slice(2);
const rejects = await open(rejectsPath, 'w');
const database = new DatabaseSync(databasePath);
database.exec('CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY, email TEXT, cents INTEGER) WITHOUT ROWID');

const orders = v.stream(v.array(Order), openFile(exportPath), {
  path: 'orders',
  onError: 'skip',
  maxErrors: 100,
  // The stream waits for each write, so rejects cannot pile up in memory.
  onInvalid: ({ line, text, error }) => rejects.appendFile(`${JSON.stringify({ line, text, why: error.message })}\n`),
});

try {
  database.exec('BEGIN');
  for await (const batch of orders.batches(500)) {
    const rows = batch.map(() => '(?, ?, ?)').join();
    const values = batch.flatMap(({ id, email, cents }) => [id, email, cents]);
    database.prepare(`INSERT OR REPLACE INTO orders VALUES ${rows}`).run(...values);
  }
  // A truncated export throws before this line, and closing the database then rolls back.
  database.exec('COMMIT');
  console.log(`${orders.stats.valid} loaded, ${orders.stats.invalid} rejected`);
} finally {
  database.close();
  await rejects.close();
}
