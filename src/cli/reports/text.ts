import type { Fault } from '../../run/outputs/listener.js';
import type { FileReport } from '../../run/outputs/report.js';
import type { Tolerance } from '../../run/outputs/tolerance.js';
import type { Excerpt } from '../../run/types.js';
import { printable } from '../../schema/text.js';
import type { Paint } from '../terminal.js';
import { cutTo, widthOf, wrapped } from '../width.js';
import type { ReportForm } from './form.js';
import { summary, verdict } from './summary.js';
import { causeOf, expectedForm, placeOf, shownBody, shownItem, shownMessage, shownName, shownPath } from './wording.js';

const INDENT = '  ';
// It also keeps a line of the data from passing for one of ours, or for a command to a CI runner.
const GUTTER = '  | ';
const WIDEST_EXCERPT = 100;

/** The excerpt in `width` columns, of which the value gets most, and under it the marks. */
function excerptLines(excerpt: Excerpt, width: number, paint: Paint): string[] {
  const [before, value, after] = [excerpt.before, excerpt.marked, excerpt.after].map((part) =>
    printable(part.replaceAll('\t', ' ')),
  );
  const marked = cutTo(
    width - Math.min(widthOf(before), Math.floor(width / 3)) - Math.min(widthOf(after), 1),
    value,
    'start',
  );
  const left = width - widthOf(marked);
  const lead = cutTo(left - Math.min(widthOf(after), Math.ceil(left / 4)), before, 'end');
  const trail = marked === value ? cutTo(left - widthOf(lead), after, 'start') : '';
  const marks = ' '.repeat(widthOf(lead)) + paint('red', '^'.repeat(Math.max(1, widthOf(marked))));
  return [lead + paint('red', marked) + trail, marks].map((line) => paint('dim', GUTTER) + line);
}

/** No line may begin with `::`, which a CI runner would take for a command. */
const causeWords = (cause: Fault): string[] => `${shownPath(cause)}: ${shownMessage(cause.issue)}`.split(/ (?![\s:])/);

function faultLines(fault: Fault, columns: number, paint: Paint): string[] {
  const { record, issue, excerpt } = fault;
  const first = `${paint('bold', `${shownName(record.file)}:${record.line}:`)} ${paint('cyan', `${shownPath(fault)}:`)} ${shownMessage(issue)}`;
  const at = placeOf(fault);
  if (!at) return [first];
  const cause = causeOf(fault);
  const indented = (pieces: string[]): string[] =>
    wrapped(pieces, columns - INDENT.length).map((line) => INDENT + line);
  // One column is left free for a mark after the end.
  const width = Math.min(WIDEST_EXCERPT, columns) - GUTTER.length - 1;
  return [
    first,
    ...indented(cause ? causeWords(cause) : []),
    ...indented([`${shownItem(fault)},`, `line ${at.line}, column ${at.column}`]).map((line) => paint('dim', line)),
    ...(excerpt ? excerptLines(excerpt, width, paint) : []),
    ...indented(expectedForm(cause?.issue ?? issue)?.split(' ') ?? []),
  ];
}

export function failureLines({ file, failure }: Pick<FileReport, 'file' | 'failure'>, paint: Paint): string[] {
  if (!failure) return [];
  const place = `${shownName(file)}${failure.line ? `:${failure.line}` : ''}`;
  const offset = failure.offset === undefined ? '' : ` (offset ${failure.offset})`;
  const body = shownBody(failure);
  return [
    `${paint('red', 'jsonweir:')} ${place}: ${printable(failure.message)}${offset}`,
    ...(body ? [GUTTER + body] : []),
  ];
}

export function textForm(
  mostFaults: number,
  columns: number,
  paint: Paint,
  tolerance: Tolerance | undefined,
): ReportForm {
  let printed = 0;
  return {
    fault: (fault) => {
      if (printed === mostFaults) return [];
      printed++;
      return faultLines(fault, columns, paint);
    },
    conclude: (report, areLists) => [
      ...summary(report, areLists, printed, columns, paint),
      ...verdict(report, paint, tolerance),
    ],
  };
}
