// Each command's code is loaded only when it runs, which keeps the others' start-up time out of its own.
import { type Command, Option } from 'commander';
import { DIALECTS } from '../json-schema/dialects.js';
import { choiceOf } from './advice/choices.js';
import { addInputFlags, count, keyPaths, outputName, repeated, tolerance, uniquePath } from './flags.js';
import { overviewOf } from './overview.js';

const SCHEMA =
  'a JSON Schema, as a JSON or YAML file or a URL, with or without #/pointer; or a module that exports a Standard Schema, as file.mjs or file.mjs#Name';

const INPUTS = 'files, folders, zip archives, quoted patterns, URLs, or - for standard input, which is the default';

const EXIT_CODES = `Exit code: 0 if every item is valid, 1 if some are not (or more than
--tolerate allows), and 2 if an input could not be read to its end or the
command was misused.`;

const CHECK_EXAMPLES = `
Examples:
  jsonweir check --strict batch.jsonl
  jsonweir check export.json.gz
  jsonweir check app.ndjson --valid good.ndjson --rejects bad.ndjson

${EXIT_CODES}`;

const VALIDATE_EXAMPLES = `
Examples:
  jsonweir validate user.schema.json users.ndjson.gz
  jsonweir validate schemas.mjs#Order https://example.com/orders --path data
  jsonweir validate s.json dump.json --valid good.ndjson --rejects bad.ndjson
  jsonweir validate s.json feed/ --drift --primary-key shop,id --tolerate 0.5%
  tail -F app.log | jsonweir validate event.json --rejects -

${EXIT_CODES}`;

const INFER_EXAMPLES = `
Examples:
  jsonweir infer users.ndjson > user.schema.json
  jsonweir infer quakes.json --path features --as ts > quake.ts
  jsonweir infer users.ndjson --as zod --js > user.mjs`;

const WORKER_EXAMPLES = `
Examples:
  jsonweir worker --redis redis://queue:6379 --schema item.json --root /mnt
  jsonweir validate item.json /mnt/dump.ndjson --redis redis://queue:6379`;

function addSchemaFlags(command: Command): Command {
  return command
    .optionsGroup('For a JSON Schema:')
    .addOption(new Option('--dialect <dialect>', 'if it names none (default: 2020-12)').choices(Object.keys(DIALECTS)))
    .option('--ref <path>', 'a file or folder of the documents that $ref names by $id; may be repeated', repeated)
    .option('--no-formats', 'take "format" as an annotation')
    .optionsGroup('Options:');
}

/** All that `validate` and `check` have in common. */
function addRunFlags(command: Command): Command {
  command
    .argument('[inputs...]', INPUTS)
    .option(
      '--strict',
      'refuse what loaders such as PostgreSQL and DuckDB do: a byte-order mark, a repeated key, \\u0000, half a surrogate pair, a number out of range, and in NDJSON anything but one value on each line, all with the same line end',
    )
    .option(
      '--unique <path>',
      'an item is invalid if an earlier one, of any input, has the same value there',
      uniquePath,
    )
    .option(
      '--primary-key <paths>',
      'the same for several values together, as in shop,order.id; an item is also invalid if one is absent or null',
      keyPaths,
    )
    .option(
      '--tolerate <limit>',
      'exit with 0 if no more items of all inputs are invalid than this, such as 10 or 0.5%; with more, --valid is not written',
      tolerance,
    )
    .optionsGroup('Output:')
    .option('--valid <file>', 'write the valid items as NDJSON; - is standard output, and .gz compresses', outputName)
    .option('--parsed', "with --valid: write the schema's output, not the items as they were written")
    .option(
      '--rejects <file>',
      'write each invalid item with its place and its issues; after a failure they are in <file>.partial',
      outputName,
    )
    .addOption(
      choiceOf(command, '--report <kind>', 'the form of the report', ['text', 'json', 'github', 'junit']).default(
        'text',
      ),
    )
    .option('-q, --quiet', 'print only failures, warnings of what went unchecked, and a --report that is not text')
    .option('--max-collected <count>', 'how many problems to print one by one', count, 20);
  return addInputFlags(command)
    .option('--max-errors <count>', 'fail at more invalid items than this', count)
    .option('--high-water-mark <count>', 'items that an async schema checks at once (default: 16)', count)
    .optionsGroup('Threads and machines:')
    .option('--threads <count>', 'default: every core, if the input is large', count)
    .option('--redis <url>', 'have the workers of a queue validate files on shared storage')
    .option('--queue <name>', 'with --redis (default: jsonweir)')
    .option('--root <folder>', "with --redis: where the workers' root is here, if at another path")
    .option('--part-size <size>', 'how much of a file a worker takes at a time');
}

function addCheck(program: Command): void {
  const command = program
    .command('check')
    .summary('find broken JSON, no schema')
    .description('check that the inputs are whole and well-formed JSON or NDJSON, of any size, with no schema');
  addRunFlags(command)
    .addOption(new Option('--drift').hideHelp())
    .optionsGroup('Options:')
    .addHelpText('after', CHECK_EXAMPLES)
    .action(async (inputs, flags) => (await import('./validate.js')).validate(undefined, inputs, flags));
}

function addValidate(program: Command): void {
  const command = program
    .command('validate')
    .summary('check items against a schema')
    .description('check every item of the inputs against a schema')
    .argument('<schema>', SCHEMA)
    .option('--drift', 'also report the keys that the schema does not name, and those that it names and no item had');
  addSchemaFlags(addRunFlags(command))
    .addHelpText('after', VALIDATE_EXAMPLES)
    .action(async (schema, inputs, flags) => (await import('./validate.js')).validate(schema, inputs, flags));
}

function addInfer(program: Command): void {
  const command = program
    .command('infer')
    .summary('print a schema for the items')
    .description('print a schema that accepts every item of the inputs')
    .argument('[inputs...]', INPUTS);
  command
    .addOption(
      choiceOf(command, '--as <kind>', 'a JSON Schema, or a module that uses v or Zod 4', [
        'json',
        'ts',
        'zod',
      ]).default('json'),
    )
    .option('--js', 'with --as ts or --as zod: plain JavaScript, without the exported type')
    .option('--no-enums', 'let a string be any string');
  addInputFlags(command)
    .addHelpText('after', INFER_EXAMPLES)
    .action(async (inputs, flags) => (await import('./infer/command.js')).infer(inputs, flags));
}

function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .summary('serve --redis')
    .description('validate parts of files for validate --redis and check --redis')
    .requiredOption('--redis <url>', 'the Redis that holds the queue')
    .option('--schema <file>', 'the one schema to serve; check needs none')
    .requiredOption('--root <folder>', 'the folder that holds the files')
    .option('--queue <name>', 'default: jsonweir');
  addSchemaFlags(command)
    .addHelpText('after', WORKER_EXAMPLES)
    .action(async (flags) => (await import('./worker.js')).work(flags));
}

export function addCommands(program: Command): void {
  addCheck(program);
  addValidate(program);
  addInfer(program);
  addWorker(program);
  program.helpInformation = () => overviewOf(program);
}
