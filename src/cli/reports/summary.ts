import { formatSize } from '../../limits/units.js';
import { WANTS_ARRAY } from '../../run/outputs/merger.js';
import { type FileReport, issueCount, isWrong, type Problem, type Report } from '../../run/outputs/report.js';
import { isTolerated, mostTolerated, type Tolerance } from '../../run/outputs/tolerance.js';
import { printable } from '../../schema/text.js';
import { counted, grouped, type Paint } from '../terminal.js';
import { cutTo, widthOf, wrapped } from '../width.js';
import { shownName, tally, WHOLE_ITEM } from './wording.js';

const MOST_GROUPS = 30;
const MOST_FILES = 100;
const ROOMY = 60;
const GAP = '  ';
const NARROWEST_COLUMN = 6;

/** The first `numbers` columns are set right. The others give way, the widest first, and lose their start: the end of a path tells most. */
function table(rows: string[][], numbers: number, columns: number, paint: Paint): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => widthOf(row[column]))));
  for (
    let excess = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) - columns;
    excess > 0;
    excess--
  ) {
    const widest = widths.lastIndexOf(Math.max(...widths.slice(numbers)));
    if (widths[widest] > NARROWEST_COLUMN) widths[widest]--;
  }
  const cell = (text: string, column: number): string => {
    const shown = cutTo(widths[column], text, 'end');
    return column < numbers ? shown.padStart(widths[column]) : shown + ' '.repeat(widths[column] - widthOf(shown));
  };
  const [header, ...lines] = rows.map((row) => row.map(cell).join(GAP).trimEnd());
  return [paint('dim', header), ...lines];
}

const andMore = (count: number, noun: string): string[] =>
  count > 0 ? [`and ${counted(count, `more ${noun}`)}; --report json lists them`] : [];

const firstLine = (columns: number): string => (columns < ROOMY ? 'line' : 'first line');
const shownPattern = (path: string | null): string => (path === null ? '(other paths)' : printable(path) || WHOLE_ITEM);
const shownPlace = (file: string, line: number | null, namesFile: boolean): string =>
  namesFile ? `${shownName(file)}:${line}` : String(line);

/** For these the type was right, so it says nothing. */
const OF_RIGHT_TYPE = /^(too_|not_|unrecognized_keys|duplicate|unsafe_integer|invalid_(string|format|date))/;

function receivedLines({ code, count, received }: Problem, width: number): string[] {
  if (received.length === 0 || OF_RIGHT_TYPE.test(code)) return [];
  const others = received.reduce((left, each) => left - each.count, count);
  const pieces = received.map((each) => `${grouped(each.count)} × ${printable(each.what)}`);
  if (others > 0) pieces.push(`${grouped(others)} more`);
  const listed = pieces.map((piece, nth) => cutTo(width - 1, piece, 'start') + (nth < pieces.length - 1 ? ',' : ''));
  return wrapped(['received', ...listed], width);
}

function problemTable(problems: readonly Problem[], namesFiles: boolean, columns: number, paint: Paint): string[] {
  const rows = problems
    .slice(0, MOST_GROUPS)
    .map(({ count, path, code, file, line }) => [
      grouped(count),
      shownPattern(path),
      printable(String(code), 30),
      shownPlace(file, line, namesFiles),
    ]);
  const [header, ...lines] = table([['count', 'path', 'kind', firstLine(columns)], ...rows], 1, columns, paint);
  const indent = ' '.repeat(Math.max('count'.length, rows[0][0].length) + GAP.length);
  const under = (problem: Problem): string[] =>
    receivedLines(problem, columns - indent.length).map((line) => indent + paint('dim', line));
  return [
    header,
    ...lines.flatMap((line, nth) => [line, ...under(problems[nth])]),
    ...andMore(problems.length - rows.length, 'group'),
  ];
}

/** Each row begins with a number, so that no key can pass for a command to a CI runner. */
export function driftLines({ drift, files }: Report, columns: number, paint: Paint): string[] {
  if (!drift) return [];
  if (drift.length === 0) return ['No drift was found.'];
  const groups = ['undeclared', 'absent'].map((kind) => drift.filter(({ change }) => change === kind));
  const rows = groups
    .flatMap((group) => group.slice(0, MOST_GROUPS))
    .map(({ count, path, change, types, file, line }) => [
      grouped(count),
      shownPattern(path),
      change,
      types.join(', '),
      file === null ? '' : shownPlace(file, line, files.length > 1),
    ]);
  return [
    ...table([['count', 'key', 'drift', 'types', firstLine(columns)], ...rows], 1, columns, paint),
    ...andMore(drift.length - rows.length, 'key'),
    '',
  ];
}

/** Of very many files, only those with something wrong. */
function fileTable(files: readonly FileReport[], columns: number, paint: Paint): string[] {
  const shown = files.length > MOST_FILES ? files.filter(isWrong).slice(0, MOST_FILES) : files;
  const rows = shown.map(({ items, valid, invalid, file, failure }) => [
    ...[items, valid, invalid].map(grouped),
    shownName(file) + (failure ? ' (failed)' : ''),
  ]);
  if (rows.length === 0) return [`${counted(files.length, 'file')}; --report json lists them`];
  return [
    ...table([['items', 'valid', 'invalid', 'file'], ...rows], 3, columns, paint),
    ...andMore(files.length - rows.length, 'file'),
  ];
}

/** For a run in which nothing passed, the likely misunderstanding. */
function hintsFor({ valid, problems, files }: Report, areLists: boolean): string[] {
  if (valid > 0 || problems.length === 0 || files.some(({ failure }) => failure)) return [];
  if (problems.every(({ path, message }) => path === '' && WANTS_ARRAY.test(message)))
    return ['The schema describes the whole array, but this input is no array. Pass the schema of one item.'];
  if (!areLists) return [];
  return [
    'The input is one value. If the items are inside it, name them with --path, or with --format array or --format record.',
  ];
}

/** How the count stands to the limit. A share is also given in items, since a rounded one could seem to be at the limit. */
function standing(report: Report, tolerance: Tolerance, paint: Paint): string {
  const most = grouped(mostTolerated(tolerance, report.items));
  const limit = tolerance.isShare ? `${tolerance.amount}% (${most} of ${grouped(report.items)})` : most;
  const [colour, word] = isTolerated(report, tolerance) ? (['green', 'within'] as const) : (['red', 'over'] as const);
  return paint(colour, `${grouped(report.invalid)} invalid: ${word} the limit of ${limit}`);
}

/** The last lines. The counts of a run in which an input failed say nothing of how it stands to the `tolerance`. */
export function verdict(report: Report, paint: Paint, tolerance: Tolerance | undefined): string[] {
  const failed = report.files.filter(({ failure }) => failure).length;
  const trouble = failed > 0 ? `; ${counted(failed, 'input')} failed` : '';
  const colour = failed > 0 ? 'red' : report.invalid > 0 ? 'yellow' : 'green';
  const counts = `${paint(colour, tally(report) + trouble)} ${paint('dim', `(${formatSize(report.bytes)})`)}`;
  return tolerance && failed === 0 ? [counts, standing(report, tolerance, paint)] : [counts];
}

/** All between the single problems, of which `printed` were shown, and the verdict. */
export function summary(report: Report, areLists: boolean, printed: number, columns: number, paint: Paint): string[] {
  const { problems, files } = report;
  const lines: string[] = [];
  const unprinted = issueCount(report) - printed;
  if (unprinted > 0 && printed > 0) lines.push(paint('dim', `and ${counted(unprinted, 'more problem')}`));
  if (problems.length > 0)
    lines.push(...(printed > 0 ? [''] : []), ...problemTable(problems, files.length > 1, columns, paint), '');
  lines.push(...driftLines(report, columns, paint));
  if (files.length > 1) lines.push(...fileTable(files, columns, paint), '');
  else if (files[0]?.items === 0 && !files[0].failure) lines.push(`${shownName(files[0].file)} holds no items.`);
  for (const hint of hintsFor(report, areLists)) lines.push(...wrapped(hint.split(/(?<!--\w+) /), columns));
  return lines;
}
