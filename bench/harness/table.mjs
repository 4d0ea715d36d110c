/** An aligned Markdown table, fit for a terminal and for the docs. An undefined cell shows as a dash. */
export function table(header, rows) {
  const texts = [header, ...rows].map((row) => row.map((cell) => String(cell ?? '-')));
  const widths = header.map((_, column) => Math.max(...texts.map((row) => row[column].length)));
  const align = (cell, column) => (column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  const rule = widths.map((width, column) => (column === 0 ? '-'.repeat(width) : ':'.padStart(width, '-')));
  return [texts[0], rule, ...texts.slice(1)].map((row) => `| ${row.map(align).join(' | ')} |`).join('\n');
}

/** Each row is a name, the least that it may be, and what was measured. */
export function targetTable(rows) {
  const cells = rows.map(([name, least, measured]) => [
    name,
    least.toFixed(2),
    measured.toFixed(2),
    measured >= least ? 'met' : 'missed',
  ]);
  return table(['Target', 'at least', 'measured', 'verdict'], cells);
}
