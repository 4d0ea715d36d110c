#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { UsageError } from '../node/usage-error.js';
import { ClosedPipe } from '../node/validation/output.js';
import { printable } from '../schema/text.js';
import { addCommands } from './commands.js';
import { Exit } from './exit.js';

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const program = new Command('jsonweir')
  .description('Validate JSON and NDJSON of any size, in flat memory.')
  .version(version)
  .showHelpAfterError('Add --help for the options and for examples.')
  .exitOverride();
addCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? Exit.Valid : Exit.Failed;
  if (error instanceof UsageError) console.error(`jsonweir: ${printable(error.message)}`);
  else if (!(error instanceof CommanderError || error instanceof ClosedPipe)) console.error(error);
}

// A schema's module may have left a connection or a timer open. All output has been waited for, except these last words.
await Promise.all(
  [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.on('error', done).write('', done))),
);
process.exit();
