import { opens } from '../../scan/ascii.js';
import { lossyText } from '../../scan/text.js';

const DELIMITERS = [',', ';', '\t', '|'];
const MOST_LINES = 20;
const LONGEST_LINE = 4096;

/** Looks at the first lines that are not JSON, for one number of fields on most of them. A title may stand above. */
export class CsvSniffer {
  /** Without what stands in quotes. */
  readonly #lines: string[] = [];
  isCsv = false;

  hear(line: Uint8Array): void {
    if (this.#lines.length === MOST_LINES) return;
    const text = opens(line[0]) ? '' : lossyText(line, 0, Math.min(line.length, LONGEST_LINE));
    // A log's line has JSON after its prefix, and CSV has it only in quotes.
    const bare = text.replace(/"[^"]*"/g, 'x');
    this.#lines.push(bare.includes('{') ? '' : bare);
    this.isCsv = this.#isTable();
  }

  #isTable(): boolean {
    return DELIMITERS.some((delimiter) => {
      const rows = this.#lines.map((line) => line.split(delimiter));
      return rows.some((header) => {
        // The one comma of a log's `10:00:00,123` makes no table.
        const isHeader = header.length > 2 || (header.length === 2 && header.every((name) => /^ *\p{L}/u.test(name)));
        const alike = rows.filter(({ length }) => length === header.length).length;
        return isHeader && alike >= Math.max(2, rows.length / 2);
      });
    });
  }
}
