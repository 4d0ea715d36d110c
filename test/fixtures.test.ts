import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseLines, project } from './support/command.js';

const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(`test/fixtures/${folder}`).map((name) => [name, readFileSync(`test/fixtures/${folder}/${name}`)]),
  );

const inputs = filesIn('inputs');
const EXPECTED = '.expected.json';

test.each(Object.keys(inputs).filter((name) => name.endsWith(EXPECTED)))('%s', async (name) => {
  const { args, status, says, report } = JSON.parse(inputs[name]);
  const { run } = project({ ...inputs, 'any.json': 'true' });
  const result = await run(`validate ${args} --report json`);
  expect(result.status).toBe(status);
  expect(result.stdout + result.stderr).toContain(says ?? '"version":1');
  if (report) expect(JSON.parse(result.stdout)).toMatchObject(report);
});

/** Messages may be reworded, so of them only the type has to stay. */
function promised(value, key) {
  if (key === 'message') return expect.any(String);
  if (Array.isArray(value)) return value.map((each) => promised(each));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, promised(each, name)]));
}

test.each(readdirSync('test/fixtures/releases'))('every field that %s wrote is still written', async (release) => {
  const files = filesIn(`releases/${release}`);
  for (const [name, args] of Object.entries(JSON.parse(files['commands.json']))) {
    const { stdout, stderr } = await project(files).run(`validate ${args} --rejects - --report json`);
    expect(parseLines(stdout)).toMatchObject(promised(parseLines(String(files[`${name}.rejects.ndjson`]))));
    expect(JSON.parse(stderr.trim().split('\n').at(-1))).toMatchObject(
      promised(JSON.parse(files[`${name}.report.json`])),
    );
  }
});
