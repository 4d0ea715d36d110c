// Installs the packed package, and runs the scenarios in guest/ in each runtime, and then the examples.
// Arguments choose among the parts: node test/runtimes/run.mjs workerd examples
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Tally } from '../../scripts/tally.mjs';
import { ROOT, withProject } from '../../scripts/temporary-project.mjs';
import { checkExamples } from './examples.mjs';
import { checkChromium } from './hosts/chromium.mjs';
import { checkProcesses } from './hosts/processes.mjs';
import { checkWorkerd } from './hosts/workerd.mjs';
import { withServer } from './server.mjs';

const PARTS = { processes: checkProcesses, workerd: checkWorkerd, chromium: checkChromium, examples: checkExamples };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);

const tally = new Tally();
await tally.check('set-up', async () => {
  const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`Unknown part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}`);
  await withProject(async (project) => {
    cpSync(join(ROOT, 'test', 'runtimes', 'guest'), join(project.folder, 'guest'), { recursive: true });
    cpSync(join(project.folder, 'node_modules', 'jsonweir', 'examples'), join(project.folder, 'examples'), {
      recursive: true,
    });
    await withServer(async (server) => {
      for (const name of chosen) await PARTS[name]({ tally, project, server });
    });
  });
});
tally.finish();
