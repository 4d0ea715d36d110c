// Runs the built command again and again in one process, since starting Node and loading it takes most of a short run.
import { Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';

const [, , command] = process.argv;
const EVENTS = ['exit', 'beforeExit', 'uncaughtException', 'SIGINT', 'SIGTERM', 'SIGHUP'];
const { exit } = process;
let runs = 0;

function capture(name) {
  const chunks = [];
  const write = (chunk, _encoding, done) => {
    chunks.push(Buffer.from(chunk));
    done();
  };
  Object.defineProperty(process, name, { value: new Writable({ write }), configurable: true });
  return () => Buffer.concat(chunks).toString();
}

process.on('disconnect', () => exit(0));
process.on('message', ({ cwd, args }) => {
  process.chdir(cwd);
  process.argv = [process.execPath, command, ...args];
  process.exitCode = undefined;
  const [stdout, stderr] = ['stdout', 'stderr'].map(capture);
  process.exit = (code) => {
    process.exitCode = code ?? process.exitCode ?? 0;
    process.emit('exit', process.exitCode);
    for (const name of EVENTS) process.removeAllListeners(name);
    // With a code, it was cut short, and some of it may still be running.
    process.send({
      result: { stdout: stdout(), stderr: stderr(), status: process.exitCode },
      isSpent: code !== undefined,
    });
  };
  // The query makes Node run the entry point anew. The modules that it imports stay loaded.
  import(`${pathToFileURL(command)}?${runs++}`);
});
