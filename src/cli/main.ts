#!/usr/bin/env node
import { createReadStream } from 'node:fs';
import { extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command, CommanderError } from 'commander';
import { type InvalidItem, v } from '../index.js';
import { isSchema } from '../schema/builders/params.js';
import { formatPath, printable } from '../schema/text.js';

const EXIT = { valid: 0, invalid: 1, failed: 2 };

/** An array unless the name says lines, by the first byte that is not white space. */
async function detect(file: string | undefined): Promise<{ isArray: boolean; chunks: AsyncIterable<Buffer> }> {
  const iterator = (file === undefined ? process.stdin : createReadStream(file))[Symbol.asyncIterator]();
  const head: Buffer[] = [];
  let first: string | undefined;
  while (first === undefined) {
    const step = await iterator.next();
    if (step.done) break;
    head.push(step.value);
    first = /\S/.exec(step.value.toString())?.[0];
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { isArray: first === '[' && !['.ndjson', '.jsonl'].includes(extname(file ?? '')), chunks: chunks() };
}

async function validate(schemaFile: string, file: string | undefined): Promise<void> {
  const { default: schema } = await import(pathToFileURL(resolve(schemaFile)).href);
  if (!isSchema(schema)) throw new Error(`${schemaFile} must export the schema of one item as its default`);
  const onInvalid = ({ line, error }: InvalidItem): void => {
    for (const { path, message } of error.issues) {
      console.log(printable(`${file ?? '<stdin>'}:${line}: ${formatPath(path) || '(item)'}: ${message}`));
    }
  };
  const { isArray, chunks } = await detect(file);
  const options = { onError: 'skip', onInvalid } as const;
  const stream = isArray ? v.stream(v.array(schema), chunks, options) : v.streamLines(schema, chunks, options);
  const { items, valid, invalid } = await stream.drain();
  console.log(`${items} items: ${valid} valid, ${invalid} invalid`);
  process.exitCode = invalid > 0 ? EXIT.invalid : EXIT.valid;
}

const program = new Command('jsonweir').exitOverride();
program
  .command('validate')
  .description('check every item of a JSON array or an NDJSON file')
  .argument('<schema>', 'a module whose default export is the schema of one item')
  .argument('[file]', 'standard input if absent')
  .action(validate);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(printable(`jsonweir: ${(error as Error).message}`));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.valid : EXIT.failed;
}
