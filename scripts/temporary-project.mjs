// Installs this package as a user would, for checks that must not see the checkout's own node_modules.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/** Gives the command's standard output. Throws, with all its output, unless it exits with `status`. */
export function run(command, args, { cwd, input, status = 0 }) {
  const result = spawnSync(command, args, { cwd, input, encoding: 'utf8' });
  if (result.error) throw result.error;
  if (result.status === status) return result.stdout;
  const ending = `ended with ${result.status ?? result.signal}, not ${status}`;
  throw new Error(`${command} ${args.join(' ')} ${ending}\n${result.stdout}${result.stderr}`);
}

/** Each gives what to pass to `npm install`, and may use `folder` for files. */
export const origins = {
  tarball(folder) {
    run('npm', ['pack', '--pack-destination', folder], { cwd: ROOT });
    return join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.tgz')),
    );
  },
  // This installs the last commit, not the working tree.
  git: () => `git+${pathToFileURL(ROOT)}`,
};

/**
 * Calls `use` with `{ folder, write(files), run(command, args, options) }` for a new ESM project that has this package
 * and `packages` installed, and removes the project afterwards.
 */
export async function withProject(use, { origin = origins.tarball, packages = [] } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'jsonweir-'));
  const project = {
    folder,
    run: (command, args, options) => run(command, args, { cwd: folder, ...options }),
    write(files) {
      for (const [name, content] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), content);
      }
    },
  };
  try {
    project.write({ 'package.json': JSON.stringify({ name: 'consumer', private: true, type: 'module' }) });
    project.run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', origin(folder), ...packages]);
    return await use(project);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
