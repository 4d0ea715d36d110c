import { formatSize } from '../limits/units.js';
import { STANDARD_STREAM } from '../run/inputs/names.js';
import { type RejectRecord, WANTS_ARRAY } from '../run/outputs/merger.js';
import type { FileReport, Problem, Report } from '../run/outputs/report.js';
import type { StoredIssue } from '../run/types.js';
import { formatPath, printable } from '../schema/text.js';
import { counted, grouped, type Paint } from './terminal.js';

const MOST_ROWS = 30;
const LONGEST_BODY = 500;
const WHOLE_ITEM = '(item)';

const shownName = (file: string): string => (file === STANDARD_STREAM ? '<stdin>' : printable(file));

export function problemLine(
  { file, line, key }: Pick<RejectRecord, 'file' | 'line' | 'key'>,
  { path, message }: StoredIssue,
  paint: Paint,
): string {
  const place = printable(formatPath(key === undefined ? path : [key, ...path]), 200) || WHOLE_ITEM;
  return `${paint('bold', `${shownName(file)}:${line}:`)} ${paint('cyan', `${place}:`)} ${printable(message, 500)}`;
}

export function failureLine({ file, failure }: Pick<FileReport, 'file' | 'failure'>, paint: Paint): string {
  const place = `${shownName(file)}${failure?.line ? `:${failure.line}` : ''}`;
  const body = failure?.body?.replace(/\s+/g, ' ').trim() ?? '';
  const offset = failure?.offset === undefined ? '' : ` (offset ${failure.offset})`;
  return `${paint('red', 'jsonweir:')} ${place}: ${printable(failure?.message ?? '')}${offset}${body && `\n  ${printable(body, LONGEST_BODY)}`}`;
}

/** Chinese, Japanese, Korean and emoji take two columns, and combining marks none. */
function widthOf(text: string): number {
  const wide = text.match(
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu,
  );
  return [...text.replace(/\p{Mn}/gu, '')].length + (wide?.length ?? 0);
}

/** Cuts from the left, because the end of a path or a file name tells most. */
function fitted(text: string, width: number): string {
  const characters = [...text];
  if (widthOf(text) > width) {
    characters.splice(0, characters.length - width);
    while (widthOf(characters.join('')) > width - 1) characters.shift();
    characters.unshift('…');
  }
  return characters.join('') + ' '.repeat(Math.max(0, width - widthOf(characters.join(''))));
}

function table(problems: readonly Problem[], namesFiles: boolean, columns: number, paint: Paint): string[] {
  const rows = problems
    .slice(0, MOST_ROWS)
    .map(({ count, path, code, file, line }) => [
      grouped(count),
      path === null ? '(other paths)' : printable(path) || WHOLE_ITEM,
      printable(String(code), 30),
      namesFiles ? `${shownName(file)}:${line}` : String(line),
    ]);
  const all = [['count', 'path', 'kind', 'first line'], ...rows];
  const widths = all[0].map((_, column) => Math.max(...all.map((row) => widthOf(row[column]))));
  const room = Math.max(24, columns - widths[0] - widths[2] - 6);
  widths[3] = Math.min(widths[3], Math.max(room - widths[1], Math.floor(room / 2)));
  widths[1] = Math.min(widths[1], room - widths[3]);
  const [header, ...lines] = all.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padStart(widths[0]) : fitted(cell, widths[column])))
      .join('  ')
      .trimEnd(),
  );
  const hidden = problems.length - rows.length;
  return [
    paint('dim', header),
    ...lines,
    ...(hidden > 0 ? [`and ${counted(hidden, 'more group')}; --report json lists them`] : []),
  ];
}

/** For a run in which nothing passed, the likely misunderstanding. */
function hintsFor({ valid, problems, files }: Report): string[] {
  if (valid > 0 || problems.length === 0 || files.some(({ failure }) => failure)) return [];
  if (problems.every(({ path, message }) => path === '' && WANTS_ARRAY.test(message)))
    return ['The schema describes the whole array, but this input is no array. Pass the schema of one item.'];
  const isOneValue = files.every(({ items, format }) => items === 1 && (format === 'lines' || format === 'values'));
  if (!isOneValue || /^invalid_(json|encoding)$/.test(problems[0].code)) return [];
  return [
    'The input is one value. If the items are inside it, name them with --path,',
    'or with --format array or --format record.',
  ];
}

/** All that follows the single problems, of which `printed` were shown. */
export function summary(report: Report, printed: number, columns: number, paint: Paint): string[] {
  const { items, valid, invalid, bytes, problems, files } = report;
  const lines: string[] = [];
  const unprinted = problems.reduce((sum, { count }) => sum + count, 0) - printed;
  if (unprinted > 0 && printed > 0) lines.push(paint('dim', `and ${counted(unprinted, 'more problem')}`));
  if (problems.length > 0)
    lines.push(...(printed > 0 ? [''] : []), ...table(problems, files.length > 1, columns, paint), '');
  lines.push(...hintsFor(report));
  for (const { file } of files.filter((each) => each.items === 0 && !each.failure))
    lines.push(`${shownName(file)} holds no items.`);
  const failed = files.filter(({ failure }) => failure).length;
  const verdict = `${counted(items, 'item')}: ${grouped(valid)} valid, ${grouped(invalid)} invalid`;
  const trouble = failed > 0 ? `; ${counted(failed, 'input')} failed` : '';
  lines.push(
    `${paint(failed > 0 ? 'red' : invalid > 0 ? 'yellow' : 'green', verdict + trouble)} ${paint('dim', `(${formatSize(bytes)})`)}`,
  );
  return lines;
}
