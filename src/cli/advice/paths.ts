// Paths as jq, JSONPath, JSON Pointer, JSONStream and ijson write them, in our terms.
import type { FileReport } from '../../run/outputs/report.js';
import type { PathKey } from '../../schema/issues.js';
import { shellWord } from './quoting.js';

const STEP = /\.?\[(?<index>\d+|\*?)\]|\.?\[(['"])(?<inBrackets>.*?)\2\]|\."(?<quoted>.*?)"|\.(?<key>[^.[\]|()"]+)/gy;

function stepsOf(text: string): PathKey[] | undefined {
  const pointer = /^#?\/(.*)/s.exec(text)?.[1];
  if (pointer !== undefined)
    return (pointer ? pointer.split('/') : []).map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const rest = text.replace(/^\$(?=[.[]|$)/, '').replace(/^\.$/, '');
  const dotted = /^[^.[]/.test(rest) ? `.${rest}` : rest;
  const matches = [...dotted.matchAll(STEP)];
  // Filters, slices and `..` have no counterpart.
  if (matches.map(([step]) => step).join('') !== dotted) return undefined;
  return matches.map(({ groups: { index, inBrackets, quoted, key } = {} }) =>
    index === undefined ? (inBrackets ?? quoted ?? key) : /\d/.test(index) ? Number(index) : '*',
  );
}

function argumentFor(steps: readonly PathKey[]): string {
  const isDotted = steps.every((step) => /^[^.[\]]+$/.test(String(step)));
  return isDotted ? steps.join('.') : JSON.stringify(steps);
}

/** What to write for a `--path` that is in another notation. Nothing if it is in ours, or has no counterpart. */
export function meantPath(text: string): string | undefined {
  const steps = stepsOf(text);
  if (!steps) return undefined;
  // The others name the items, and we the list that holds them.
  if (steps.at(-1) === '*' || (steps.at(-1) === 'item' && text === steps.join('.'))) steps.pop();
  if (steps.length === 0) return '--format array, and no --path';
  const argument = argumentFor(steps);
  return argument === text ? undefined : `--path ${shellWord(argument)}`;
}

/** The same for `--unique`, which names one value. */
export function meantUnique(text: string): string | undefined {
  // jq and JSONPath begin at the list, and we at the item.
  const steps = stepsOf(text.replace(/^[$.]?\[\*?\]/, ''));
  const argument = steps?.length && !steps.includes('*') ? argumentFor(steps) : text;
  return argument === text ? undefined : `--unique ${shellWord(argument)}`;
}

type Ended = Pick<FileReport, 'file' | 'failure'>;

/** `$.rows` and `/rows` are paths of ours too, so only the data can show that another notation was meant. */
export function withMeantPath({ file, failure }: Ended, path: unknown): Ended {
  const meant = failure?.code === 'path_not_found' && typeof path === 'string' && meantPath(path);
  if (!failure) return { file };
  return { file, failure: meant ? { ...failure, message: `${failure.message}. Did you mean ${meant}?` } : failure };
}
