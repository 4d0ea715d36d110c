// The command lines of other validators, such as ajv-cli and check-jsonschema, in our terms.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { shellWord } from './quoting.js';

const SCHEMA = /^(-s|--schema(-?file)?)$/;
const DATA = /^(-[di]|--(data|instance|input|file))$/;

const isFlag = (word: string): boolean => /^-./.test(word);
const splitAtEquals = (word: string): string[] => /^(--?[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? [word];

/**
 * The line to write for `args`, if they name the schema or the data by a flag, or name files and no command.
 * The values of headers and of unknown flags may be secrets, and are left out.
 */
export function meantLine(program: Command, args: readonly string[]): string | undefined {
  const named = program.commands.find((command) => command.name() === args[0]);
  const command = named ?? program.commands.find((each) => each.name() === 'validate');
  if (named?.name() === 'worker' || !(named || isFlag(args[0]) || existsSync(args[0]))) return undefined;
  const words = args.slice(named ? 1 : 0).flatMap(splitAtEquals);
  const [schemas, files, data, flags]: string[][] = [[], [], [], []];
  for (let at = 0; at < words.length; at++) {
    const word = words[at] === '-r' ? '--ref' : words[at];
    const own = command?.options.find(({ short, long }) => word === short || word === long);
    const takeValue = (): string[] => words.slice(++at, at + 1);
    if (SCHEMA.test(word)) schemas.push(...takeValue());
    else if (DATA.test(word)) data.push(...takeValue());
    else if (own?.long === '--header') flags.push(word, ...takeValue().map(() => '…'));
    else if (own) flags.push(word, ...(own.required ? takeValue() : []));
    else if (isFlag(word)) at += Number(!isFlag(words[at + 1] ?? '') && !existsSync(words[at + 1] ?? ''));
    else files.push(word);
  }
  if (named && schemas.length + data.length === 0) return undefined;
  const operands = [...schemas, ...files, ...data];
  if (operands.length === 0) return undefined;
  const takesSchema = command?.name() === 'validate';
  const hasSchema = schemas.length > 0 || (takesSchema && files.length > 0 && operands.length > 1);
  const name = hasSchema ? 'validate' : takesSchema ? 'check' : args[0];
  return ['jsonweir', name, ...operands, ...flags].map(shellWord).join(' ');
}
