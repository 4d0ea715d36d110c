import { Command } from 'commander';
import { expect, test } from 'vitest';
import { meantLine } from '../../src/cli/advice/command-line.js';
import { meantPath } from '../../src/cli/advice/paths.js';
import { addCommands } from '../../src/cli/commands.js';
import { project } from '../support/command.js';

function program() {
  const made = new Command().exitOverride().configureOutput({ writeErr: () => {} });
  addCommands(made);
  return made;
}

test.each([
  ...['.rows', '.rows[]', '$.rows[*]', '$.rows', "$['rows']", '/rows', 'rows[]', 'rows.*', 'rows.item'].map((text) => [
    text,
    '--path rows',
  ]),
  ['.pages[].rows[]', "--path 'pages.*.rows'"],
  ['runs[0].results', '--path runs.0.results'],
  ['.["a.b"][1]', `--path '["a.b",1]'`],
  ['/a~1b/c', '--path a/b.c'],
  ...['.', '.[]', '$[*]', '[*]'].map((text) => [text, '--format array, and no --path']),
  ...['rows', 'a.*.b', '$..rows', '$.rows[?(@.a)]', '.a | .b'].map((text) => [text, undefined]),
])('the path %s means %s', (text, meant) => expect(meantPath(text)).toBe(meant));

test.each([
  ['validate -s s.json -d a.json -d b*.json', "validate s.json a.json 'b*.json'"],
  ['-d a.json --schema=s.json -r refs --all-errors -q', 'validate s.json a.json --ref refs -q'],
  ['--schemafile s.json a.json --path rows', 'validate s.json a.json --path rows'],
  ['validate -i a.json s.json', 'validate s.json a.json'],
  ['check -s s.json a.json', 'validate s.json a.json'],
  ['validate -d a.json', 'check a.json'],
  ['infer -i a.json --as ts', 'infer a.json --as ts'],
  ['package.json a.json', 'validate package.json a.json'],
  ['package.json', 'check package.json'],
  ['validate -s s -H A:secret --token secret --key=secret', "validate s -H '…'"],
  ['validate s.json a.json --nonsense', undefined],
  ['valdate s.json', undefined],
])('the line %s means %s', (line, meant) =>
  expect(meantLine(program(), line.split(' '))).toBe(meant && `jsonweir ${meant}`),
);

test.each([
  ['validate s --format json', /leave --format out.*write --report json$/],
  ['infer --format json', /write --as json$/],
  ['check --format JSONL', /Write --format lines$/],
  ['check --format junit', /Write --report junit$/],
  ['infer --as typescript', /Write --as ts$/],
  ['check --format csv', /events, document\.$/],
])('%s is refused with %s', (line, advice) =>
  expect(() => program().parse(line.split(' '), { from: 'user' })).toThrow(advice),
);

test('the command refuses each of them, and gives what to write', async () => {
  const { run } = project({ 's.json': 'true', 'a.json': '{"rows":[1]}' });
  const lines = {
    'validate s.json a.json --path $.rows[*]': 'not "$.rows[*]". Write --path rows\n',
    'check a.json --unique .[].user.id': 'Write --unique user.id\n',
    'infer a.json --path /rows': 'Did you mean --path rows?',
    'validate -s s.json -d a.json': 'Write: jsonweir validate s.json a.json\n',
  };
  const results = await Promise.all(Object.keys(lines).map((line) => run(line)));
  expect(results).toMatchObject(
    Object.values(lines).map((advice) => ({ status: 2, stderr: expect.stringContaining(advice) })),
  );
});
