import { fork } from 'node:child_process';
import { setupArgument } from './setup-argument.mjs';

const CHILD = new URL('./throughput-child.mjs', import.meta.url);

/** Starts a process that holds one contender for one case, and is idle between requests. */
export async function startContender(contender, { workload, format, chunkBytes, node, baseline }) {
  const setup = setupArgument({ contender, workload, format, chunkBytes, baseline });
  const child = fork(CHILD, [setup], { execPath: node.path, execArgv: contender.nodeFlags ?? [] });
  const ended = new Promise((resolve) => {
    child.once('error', (error) => resolve(error.message));
    child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
  });

  const nextMessage = () =>
    new Promise((resolve, reject) => {
      child.once('message', resolve);
      ended.then((cause) => reject(new Error(`${contender.name} stopped on ${workload.name} ${format}: ${cause}`)));
    });

  await nextMessage();
  return {
    ask(request) {
      child.send(request);
      return nextMessage();
    },
    stop() {
      child.kill();
      return ended;
    },
  };
}
