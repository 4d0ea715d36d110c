// DuckDB parses only the columns that a query uses, so each is counted. It checks their types, but no bounds.
// Given an output, it copies the rows there as NDJSON instead.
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

const [path, threads, output] = process.argv.slice(2);
const columns = Object.entries(COLUMNS).map(([name, type]) => `${name}: '${type}'`);
const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
const rows = `read_ndjson(${quoted(path)}, columns = {${columns}})`;
// It may write the rows in any order, which spares it holding them back.
const settings = { threads, ...(output && { preserve_insertion_order: 'false' }) };
const connection = await (await DuckDBInstance.create(':memory:', settings)).connect();
const result = await connection.runAndReadAll(
  output ? `COPY (FROM ${rows}) TO ${quoted(output)} (FORMAT json)` : `SELECT count(COLUMNS(*)) FROM ${rows}`,
);
console.log(JSON.stringify({ valid: Number(result.getRows()[0][0]) }));
