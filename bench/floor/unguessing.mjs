// A build of this source whose scanner never guesses a key. The product has no switch for that, since it would cost time.
import { execSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ANSWERS = { isGuessed: false, isResting: true };

export function buildUnguessing(root) {
  const folder = mkdtempSync(join(tmpdir(), 'jsonweir-unguessing-'));
  process.once('exit', () => rmSync(folder, { recursive: true }));
  for (const name of ['src', 'scripts', 'package.json', 'tsconfig.json'])
    cpSync(join(root, name), join(folder, name), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  const path = join(folder, 'src/scan/assembly/guesses.ts');
  let source = readFileSync(path, 'utf8');
  for (const [name, answer] of Object.entries(ANSWERS)) {
    const definition = new RegExp(`(function ${name}\\(.*\\{)[^]*?\\n\\}`);
    if (!definition.test(source)) throw new Error(`guesses.ts has no function ${name}`);
    source = source.replace(definition, `$1 return ${answer}; }`);
  }
  writeFileSync(path, source);
  execSync('npm run build', { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  return folder;
}
