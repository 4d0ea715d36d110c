// DuckDB at its defaults. It parses only the columns that a query uses, so each is counted. It checks their types.
import { DuckDBInstance } from '@duckdb/node-api';

const [path, columns] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create()).connect();
const rows = `read_json('${path.replaceAll("'", "''")}', columns = ${columns})`;
const result = await connection.runAndReadAll(`SELECT count(*), count(COLUMNS(*)) FROM ${rows}`);
console.log(JSON.stringify({ valid: Number(result.getRows()[0][0]) }));
