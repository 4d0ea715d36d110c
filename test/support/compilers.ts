import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const PACKAGES = { 7: 'typescript', 5.9: 'typescript-5.9' };
export const VERSIONS = Object.keys(PACKAGES);

/** The errors of a project, as `{ file, line, message }`. What has no place, such as a crash, has only the message. */
export async function typeErrors(version, project) {
  const tsc = fileURLToPath(new URL(`../../node_modules/${PACKAGES[version]}/bin/tsc`, import.meta.url));
  const output = await new Promise((resolve) => {
    const args = [tsc, '--project', project, '--pretty', 'false'];
    execFile(process.execPath, args, (error, stdout) => resolve(stdout || (error?.message ?? '')));
  });
  return output
    .split(/\n(?! )/)
    .filter(Boolean)
    .map((text) => {
      const [, file, line, message = text] = /^(.*?)\((\d+),\d+\): (.*)/s.exec(text) ?? [];
      return { file, line: Number(line), message };
    });
}
