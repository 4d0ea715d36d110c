import { join } from 'node:path';

const MOST_HIDDEN_NAMED = 5;

function listOf(paths: readonly string[], most: number): string {
  const more = paths.length > most ? ` and ${paths.length - most} more` : '';
  return paths.slice(0, most).join(', ') + more;
}

/** What lies in folders and archives but is not read. The user might otherwise take them for wholly checked. */
export class PassedOver {
  /** Files that are not named like data, and links. */
  readonly others = new Set<string>();
  /** Files and folders that may hold data, but whose names hide them. */
  readonly hidden = new Set<string>();

  /** Another of the `given` inputs may have named what a folder left out. */
  warnings(given: readonly string[]): string[] {
    if (this.others.size + this.hidden.size === 0) return [];
    const names = new Set(given.map((name) => join(name, '.')));
    const isUnread = (path: string): boolean => !names.has(join(path, '.'));
    const others = [...this.others].filter(isUnread);
    const hidden = [...this.hidden].filter(isUnread).sort();
    return [
      others.length > 0 &&
        `Passed over ${listOf(others, 1)}: not named like JSON or a log, or a link that is not followed. Name them, or a pattern, to have them read`,
      hidden.length > 0 &&
        `Passed over ${listOf(hidden, MOST_HIDDEN_NAMED)}: a name that begins with _ or . is hidden. Name them to have them read`,
    ].filter((warning) => warning !== false);
  }
}
