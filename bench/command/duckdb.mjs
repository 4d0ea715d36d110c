// DuckDB parses only the columns that a query uses, so each is counted. It checks their types, but no bounds.
import { DuckDBInstance } from '@duckdb/node-api';

const COLUMNS = {
  id: 'BIGINT',
  name: 'VARCHAR',
  email: 'VARCHAR',
  age: 'INTEGER',
  active: 'BOOLEAN',
  role: 'VARCHAR',
  balance: 'DOUBLE',
  tags: 'VARCHAR[]',
  address: 'STRUCT(street VARCHAR, city VARCHAR, zip VARCHAR)',
  bio: 'VARCHAR',
};

const [path, threads] = process.argv.slice(2);
const columns = Object.entries(COLUMNS).map(([name, type]) => `${name}: '${type}'`);
const connection = await (await DuckDBInstance.create(':memory:', { threads })).connect();
const result = await connection.runAndReadAll(
  `SELECT count(COLUMNS(*)) FROM read_ndjson($path, columns = {${columns}})`,
  { path },
);
console.log(JSON.stringify({ valid: Number(result.getRows()[0][0]) }));
