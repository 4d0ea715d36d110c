import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const SCRIPT = fileURLToPath(new URL('resident-command.mjs', import.meta.url));
const V8_FLAGS = process.execArgv.filter((flag) => /turbo|-gc$/.test(flag));

/** Gives a function that runs the command, one call after another, in a process that stays. Its standard input is empty. */
export function resident(command, env) {
  let child: ReturnType<typeof fork> | undefined;
  let last: Promise<unknown> = Promise.resolve();
  const runNow = (cwd, args) =>
    new Promise((resolve, reject) => {
      child ??= fork(SCRIPT, [command], { env, execArgv: V8_FLAGS, stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
      const own = child;
      const onExit = (status) => {
        child = undefined;
        reject(new Error(`The command's process ended with ${status}`));
      };
      own.once('exit', onExit).once('message', ({ result, isSpent }) => {
        own.off('exit', onExit);
        if (isSpent && own.kill('SIGKILL')) child = undefined;
        resolve(result);
      });
      own.send({ cwd, args });
    });
  return (cwd, args) => {
    const result = last.then(() => runNow(cwd, args));
    last = result.catch(() => {});
    return result;
  };
}
