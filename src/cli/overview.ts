// The top-level help, which fits 40 columns. Commander's own layout needs 70.
import type { Command } from 'commander';

const row = (term: string, text: string): string => `  ${term.padEnd(10)}${text}`;

export function overviewOf(program: Command): string {
  return `Usage: jsonweir <command> [options]

Check JSON and NDJSON of any size, in
flat memory.

Commands:
${program.commands.map((command) => row(command.name(), command.summary())).join('\n')}

Options:
  -h, --help     also after a command
  -V, --version  print the version

Examples:
  jsonweir check rows.ndjson
  jsonweir infer rows.ndjson > s.json
  jsonweir validate s.json rows.ndjson
`;
}
