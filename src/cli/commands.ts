// Each command's code is loaded only when it runs, which keeps the others' start-up time out of its own.
import { type Command, Option } from 'commander';
import { addInputFlags, count } from './flags.js';

const SCHEMA =
  'the schema of one item: a JSON Schema file, or a module that exports a Standard Schema, as file.mjs or file.mjs#Name';

const VALIDATE_EXAMPLES = `
Examples:
  jsonweir validate user.schema.json users.ndjson.gz
  jsonweir validate schemas.mjs#Order https://example.com/orders --path data
  jsonweir validate s.json dump.json --valid good.ndjson --rejects bad.ndjson
  tail -F app.log | jsonweir validate event.json --rejects -

Exit code: 0 if every item is valid, 1 if some are not, and 2 if an input
could not be read to its end or the command was misused.`;

const INFER_EXAMPLES = `
Examples:
  jsonweir infer users.ndjson > user.schema.json
  jsonweir infer quakes.json --path features --as ts > quake.ts`;

function addValidate(program: Command): void {
  const command = program
    .command('validate')
    .description('check every item of the inputs against a schema')
    .argument('<schema>', SCHEMA)
    .argument('[inputs...]', 'files, URLs, or - for standard input, which is the default')
    .optionsGroup('Output:')
    .option('--valid <file>', 'write the valid items as NDJSON; - is standard output')
    .option('--parsed', "with --valid: write the schema's output, not the items as they were written")
    .option('--rejects <file>', 'write each invalid item with its place and its issues')
    .addOption(new Option('--report <kind>', 'the form of the report').choices(['text', 'json']).default('text'))
    .option('--max-collected <count>', 'how many problems to print one by one', count, 20);
  addInputFlags(command)
    .option('--max-errors <count>', 'fail at more invalid items than this', count)
    .option('--high-water-mark <count>', 'items that an async schema checks at once (default: 16)', count)
    .optionsGroup('Options:')
    .option('--no-formats', 'in a JSON Schema, take "format" as an annotation')
    .addHelpText('after', VALIDATE_EXAMPLES)
    .action(async (schema, inputs, flags) => (await import('./validate.js')).validate(schema, inputs, flags));
}

function addInfer(program: Command): void {
  const command = program
    .command('infer')
    .description('print a schema that accepts every item of the input')
    .argument('[input]', 'a file, a URL, or - for standard input, which is the default')
    .addOption(
      new Option('--as <kind>', 'a JSON Schema, or a module that uses v').choices(['json', 'ts']).default('json'),
    );
  addInputFlags(command)
    .addHelpText('after', INFER_EXAMPLES)
    .action(async (input, flags) => (await import('./infer/command.js')).infer(input, flags));
}

export function addCommands(program: Command): void {
  addValidate(program);
  addInfer(program);
  program.addHelpText('after', `${VALIDATE_EXAMPLES.split('\n', 3).join('\n')}\n${INFER_EXAMPLES.split('\n')[2]}`);
}
