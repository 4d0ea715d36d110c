import { execute, record } from '../tools.mjs';

const ARGUMENTS = {
  node: () => [],
  bun: () => ['--no-install'],
  deno: (host) => ['run', '--no-prompt', '--allow-read=.', '--allow-write=.', '--allow-env', `--allow-net=${host}`],
};

export async function checkProcesses({ tally, project, server: { origin } }) {
  for (const [name, argumentsFor] of Object.entries(ARGUMENTS)) {
    await tally.check(`${name}: runs and exits`, async () => {
      console.log(`${name}: ${(await execute(name, ['--version'], project)).stdout.split('\n')[0]}`);
      const args = [...argumentsFor(new URL(origin).host), 'guest/process.mjs', origin];
      await record(tally, name, JSON.parse((await execute(name, args, project)).stdout));
    });
  }
}
