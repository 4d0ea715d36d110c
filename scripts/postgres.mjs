// A PostgreSQL of its own for a test, in a temporary folder. It listens only on a socket in that folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';

const DEBIAN = '/usr/lib/postgresql';
const USER = 'postgres';
const PORT = 5432;

/** The folder of the programs: on PATH, or else the newest of Debian's, which are not on it. */
function programsFolder() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folder = [...(process.env.PATH ?? '').split(delimiter), ...versions.map((name) => join(DEBIAN, name, 'bin'))]
    .map((each) => join(each, 'initdb'))
    .filter(existsSync)
    .map((initdb) => dirname(realpathSync(initdb)))
    .find((each) => ['pg_ctl', 'postgres', 'psql'].every((name) => existsSync(join(each, name))));
  if (folder) return folder;
  throw new Error(`PostgreSQL is missing: there is no initdb on PATH or in ${DEBIAN}. Try: apt-get install postgresql`);
}

/** The server refuses to run as root. */
function serverAccount() {
  if (process.getuid?.() !== 0) return {};
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: id('-u'), gid: id('-g') };
}

/**
 * Gives `connection`, the settings for a client; `psql(args, input)`, which gives what `spawnSync` does; and `stop()`,
 * which is also called when the process ends.
 */
export function startPostgres() {
  const programs = programsFolder();
  const account = serverAccount();
  const folder = mkdtempSync(join(tmpdir(), 'jsonweir-pg-'));
  const [data, log] = [join(folder, 'data'), join(folder, 'log')];
  // PGHOST and its like must not lead to a real database.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('PG')));
  const asServer = (name, args) =>
    spawnSync(join(programs, name), ['-D', data, ...args], { ...account, cwd: folder, env, encoding: 'utf8' });
  const interrupt = () => process.exit(130);
  const stop = () => {
    process.off('exit', stop).off('SIGINT', interrupt).off('SIGTERM', interrupt);
    if (existsSync(join(data, 'postmaster.pid'))) asServer('pg_ctl', ['stop', '-m', 'immediate']);
    rmSync(folder, { recursive: true, force: true });
  };
  const step = (name, args) => {
    const { status, error, stderr } = asServer(name, args);
    if (status === 0) return;
    const reason = `${error?.message ?? stderr}${existsSync(log) ? readFileSync(log, 'utf8') : ''}`;
    stop();
    throw new Error(`${join(programs, name)} failed: ${reason}`);
  };

  process.on('exit', stop).on('SIGINT', interrupt).on('SIGTERM', interrupt);
  if (account.uid !== undefined) chownSync(folder, account.uid, account.gid);
  step('initdb', ['-U', USER, '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync']);
  step('pg_ctl', ['start', '-w', '-l', log, '-o', `-F -h '' -p ${PORT} -k '${folder}'`]);

  const psql = (args, input) =>
    spawnSync(join(programs, 'psql'), ['-XqAt', '-h', folder, '-p', String(PORT), '-U', USER, ...args], {
      env: { ...env, PGCLIENTENCODING: 'UTF8' },
      input,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
  return { connection: { host: folder, port: PORT, user: USER, database: 'postgres' }, psql, stop };
}
