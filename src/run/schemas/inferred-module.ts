// What `infer` prints is JavaScript but for the line that exports its type. Without that line any Node can load it,
// under the name .mjs too.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const TYPE_LINE = /^export type \w+ = \w+\.infer<typeof \w+>;?$/m;
const IMPORT = /^(import \{ [vz] \} from )['"](zod|jsonweir)['"]/m;

/** The URL of such a module as JavaScript. Gives nothing for any other. */
export function asJavaScript(text: string, path: string): string | undefined {
  const [, start, library] = IMPORT.exec(text) ?? [];
  if (!library || !TYPE_LINE.test(text) || text.match(/^import\b/gm)?.length !== 1) return undefined;
  const url = pathToFileURL(createRequire(path).resolve(library));
  const code = text.replace(TYPE_LINE, '').replace(IMPORT, () => start + JSON.stringify(url));
  return `data:text/javascript,${encodeURIComponent(code)}`;
}
