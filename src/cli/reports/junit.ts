// JUnit's XML, with a test case for each input.
import { type FileReport, isWrong, totalsOf } from '../../run/outputs/report.js';
import { counted } from '../terminal.js';
import type { ReportForm } from './form.js';
import { described, placeOf, shownBody, shownMessage, shownName, tally } from './wording.js';

const MOST_CASES = 1000;
const MOST_FAULTS = 1000;

/** For printable text, in which only two characters are left that XML cannot hold. */
function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[\ufffe\uffff]/g, '\ufffd');
}

/** Beyond so many inputs, those that pass become one case, and so do the last of the others. */
function casesOf(files: readonly FileReport[]): FileReport[] {
  if (files.length <= MOST_CASES) return [...files];
  const joined = (group: FileReport[], noun: string): FileReport[] => {
    const failure = group.find((file) => file.failure)?.failure;
    return group.length > 0
      ? [{ file: counted(group.length, noun), format: null, ...totalsOf(group), ...(failure && { failure }) }]
      : [];
  };
  const wrong = files.filter(isWrong);
  return [
    ...wrong.slice(0, MOST_CASES),
    ...joined(wrong.slice(MOST_CASES), 'more input'),
    ...joined(
      files.filter((file) => !isWrong(file)),
      'valid input',
    ),
  ];
}

function caseLines(file: FileReport, faults: readonly string[]): string[] {
  const { failure, invalid } = file;
  const opening = `    <testcase classname="jsonweir" name="${escaped(shownName(file.file).slice(0, 1000))}"`;
  if (!failure && invalid === 0) return [`${opening}/>`];
  const [tag, type, message] = failure
    ? ['error', failure.code, shownMessage(failure)]
    : ['failure', 'invalid', tally(file)];
  const text = [...(failure ? [tally(file), shownBody(failure)] : []), ...faults].filter(Boolean).join('\n');
  return [
    `${opening}>`,
    `      <${tag} type="${escaped(shownMessage({ message: type }))}" message="${escaped(message)}">${escaped(text)}</${tag}>`,
    '    </testcase>',
  ];
}

export function junitForm(): ReportForm {
  const faults = new Map<string, string[]>();
  let count = 0;
  return {
    fault: (fault) => {
      const { record } = fault;
      const at = placeOf(fault);
      const line = `line ${at?.line ?? record.line}, column ${at?.column ?? 1}: ${described(fault)}`;
      if (count++ < MOST_FAULTS) faults.set(record.file, [...(faults.get(record.file) ?? []), line]);
      return [];
    },
    conclude: ({ files }) => {
      const cases = casesOf(files);
      const errors = cases.filter(({ failure }) => failure).length;
      const failures = cases.filter(({ failure, invalid }) => !failure && invalid > 0).length;
      const totals = `name="jsonweir" tests="${cases.length}" failures="${failures}" errors="${errors}"`;
      return [
        '<?xml version="1.0" encoding="UTF-8"?>',
        `<testsuites ${totals}>`,
        `  <testsuite ${totals}>`,
        ...cases.flatMap((file) => caseLines(file, faults.get(file.file) ?? [])),
        '  </testsuite>',
        '</testsuites>',
      ];
    },
  };
}
