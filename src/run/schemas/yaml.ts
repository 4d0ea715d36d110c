import { parseAllDocuments } from 'yaml';

// Far more than any written schema has, and far less than a few lines of aliases can stand for.
const MOST_ALIASED_VALUES = 1_000_000;
const MOST_ALIASES = 100_000;

/** How many values `value` has once its aliases are written out. */
function sizeOf(value: unknown, known: Map<unknown, number>): number {
  if (typeof value !== 'object' || value === null) return 1;
  if (!known.has(value)) {
    // What an alias sees that stands inside its own anchor.
    known.set(value, Number.POSITIVE_INFINITY);
    known.set(
      value,
      Object.values(value).reduce((sum: number, part) => sum + sizeOf(part, known), 1),
    );
  }
  return known.get(value) as number;
}

/** As YAML 1.2, in which `no` and `2025-01-01` are strings. Merge keys, which that version dropped, are in wide use. */
export function parseYaml(text: string): unknown {
  const documents = parseAllDocuments(text.replace(/\r(?!\n)/g, '\n'), {
    version: '1.2',
    merge: true,
    logLevel: 'error',
  });
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) throw new Error(`Invalid YAML: ${error.message.split('\n')[0].replace(/:$/, '')}`);
  const values = documents
    .map((document) => document.toJS({ maxAliasCount: MOST_ALIASES }))
    .filter((value) => value !== null);
  if (values.length !== 1)
    throw new Error(values.length === 0 ? 'The file is empty' : 'The file holds several YAML documents');
  if (sizeOf(values[0], new Map()) > MOST_ALIASED_VALUES + text.length)
    throw new Error(
      'Its aliases stand for too much, or for themselves. Write a recursive or repeated schema with $ref',
    );
  return JSON.parse(JSON.stringify(values[0]));
}
