// Workflow commands, which GitHub Actions shows as annotations.
import { isAbsolute, relative } from 'node:path';
import { isUrl, STANDARD_STREAM } from '../../run/inputs/names.js';
import { issueCount } from '../../run/outputs/report.js';
import type { Tolerance } from '../../run/outputs/tolerance.js';
import { printable } from '../../schema/text.js';
import { counted, unpainted } from '../terminal.js';
import type { ReportForm } from './form.js';
import { driftLines, verdict } from './summary.js';
import { described, placeOf, shownBody, shownMessage, shownName } from './wording.js';

const MOST_FAILURES = 50;
const WIDTH = 120;

/** The runner also takes `##[name]` for a command, anywhere in a line. */
export const withoutCommands = (text: string): string => text.replaceAll('##[', '##\\u005b');

const escaped = (text: string, special: RegExp): string => withoutCommands(text).replace(special, encodeURIComponent);

/** A name such as `a.zip/../b.json` is a member's, and must not put its annotation on b.json. */
const climbsBack = (file: string): boolean =>
  file
    .replace(/^(\.\.?\/)+/, '')
    .split('/')
    .includes('..');

function annotation(
  file: string,
  place: { line?: number | undefined; col?: number | undefined },
  message: string,
): string {
  const isFile = file !== STANDARD_STREAM && !isUrl(file) && !climbsBack(file);
  const path =
    isAbsolute(file) && !relative('', file).startsWith('..') ? relative('', file) : file.replace(/^\.\//, '');
  const properties = Object.entries({ ...(isFile && { file: printable(path, 1000), ...place }), title: 'jsonweir' })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escaped(String(value), /[%:,]/g)}`);
  const where = isFile ? '' : `${shownName(file).slice(0, 1000)}${place.line ? `:${place.line}` : ''}: `;
  return `::error ${properties.join(',')}::${escaped(where + message, /%/g)}`;
}

export function githubForm(mostFaults: number, tolerance: Tolerance | undefined): ReportForm {
  let faults = 0;
  let failures = 0;
  return {
    fault: (fault) => {
      const { record } = fault;
      const at = placeOf(fault);
      return faults++ < mostFaults
        ? [annotation(record.file, { line: at?.line ?? record.line, col: at?.column }, described(fault))]
        : [];
    },
    failure: ({ file, failure }) =>
      failure && failures++ < MOST_FAILURES
        ? [annotation(file, { line: failure.line }, `${shownMessage(failure)} ${shownBody(failure)}`.trim())]
        : [],
    conclude: (report) => {
      const unshown = issueCount(report) - Math.min(faults, mostFaults);
      return [
        ...(unshown > 0 ? [`and ${counted(unshown, 'more problem')}`] : []),
        ...driftLines(report, WIDTH, unpainted).map(withoutCommands),
        ...verdict(report, unpainted, tolerance),
      ];
    },
  };
}
