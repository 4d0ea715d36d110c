import { Console } from 'node:console';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { withoutSecrets } from '../node/secrets.js';
import { UsageError } from '../node/usage-error.js';
import { ClosedPipe, writeTo } from '../run/outputs/streams.js';
import { printable } from '../schema/text.js';
import { meantLine } from './advice/command-line.js';
import { addCommands } from './commands.js';
import { Exit } from './exit.js';

const safe = (text: string): string => printable(withoutSecrets(text));
const safeLines = (text: string): string => text.split('\n').map(safe).join('\n');

function newProgram(): Command {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const program: Command = new Command('jsonweir')
    .version(version)
    .showHelpAfterError('Add --help for the options and for examples.')
    // The value of a flag that is mistyped may be a header with a token.
    .configureOutput({
      outputError: (text, write) => {
        const meant = /^error: unknown/.test(text) && meantLine(program, process.argv.slice(2));
        write(safeLines(text.replace(/(unknown option '(--[^=']*=|-\w)).+'/, "$1…'")));
        if (meant) write(`Write: ${safe(meant)}\n`);
      },
    })
    .exitOverride();
  addCommands(program);
  return program;
}

function exitWith(problem: string): never {
  console.error(`jsonweir: ${safe(problem)}`);
  process.exit(Exit.Failed);
}

/** Does what the process's arguments say, and ends the process. */
export async function runCommand(): Promise<void> {
  let isOver = false;
  // A schema's module runs in this process. What it prints must stay out of the data, and what it breaks is a failure.
  globalThis.console = new Console(process.stderr);
  process.on('uncaughtException', (error) => exitWith(`Uncaught ${error}`));
  process.on('beforeExit', () => exitWith('The schema waits for a promise that nothing will settle'));
  process.on('exit', (code) => {
    if (isOver || code === Exit.Failed) return;
    console.error('jsonweir: The schema ended the process before the input had been read');
    process.exitCode = Exit.Failed;
  });

  try {
    await newProgram().parseAsync();
  } catch (error) {
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? Exit.Valid : Exit.Failed;
    if (error instanceof UsageError) console.error(`jsonweir: ${safe(error.message)}`);
    else if (!(error instanceof CommanderError || error instanceof ClosedPipe))
      console.error(safeLines(inspect(error)));
    // Help is all that was written there without being waited for.
    if (error instanceof CommanderError) await writeTo(process.stdout, '').catch(() => {});
  }

  // Without this, a connection or a timer that the schema's module left open would keep the process alive.
  await writeTo(process.stderr, '').catch(() => {});
  isOver = true;
  process.exit();
}
