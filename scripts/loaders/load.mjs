// Each loader gives, for each file, the number of values that it has loaded. A file that it refuses has none.
import { DuckDBInstance } from '@duckdb/node-api';
import { startPostgres } from '../postgres.mjs';

const quoted = (path) => `'${path.replaceAll("'", "''")}'`;

export function loadInPostgres(paths) {
  const postgres = startPostgres();
  // JSON holds these two control characters only as escapes.
  const copy = (path) => `\\copy lines from ${quoted(path)} (format csv, quote e'\\x01', delimiter e'\\x02')`;
  const steps = paths.map(
    (path) => `begin;\n${copy(path)}\ncommit;\nselect count(line) from lines;\ntruncate lines;\n`,
  );
  const { stdout, stderr } = postgres.psql(['-f', '-'], `create temp table lines (line jsonb);\n${steps.join('')}`);
  postgres.stop();
  const counts = stdout.trim().split('\n').map(Number);
  if (counts.length !== paths.length) throw new Error(`psql did not get through the files:\n${stderr.slice(-2000)}`);
  return counts;
}

export async function loadInDuckDb(paths) {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  const counts = [];
  for (const path of paths) {
    try {
      const result = await connection.runAndReadAll(`select count(json) from read_ndjson_objects(${quoted(path)})`);
      counts.push(Number(result.getRows()[0][0]));
    } catch (error) {
      if (!/Invalid Input Error/.test(error.message)) throw error;
      counts.push(0);
    }
  }
  connection.closeSync();
  instance.closeSync();
  return counts;
}
