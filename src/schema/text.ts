import type { PathKey } from './issue-codes.js';

// Controls move a terminal's cursor, and the bidirectional marks reorder what it shows.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\p{Bidi_Control}]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Makes text from the data safe to show on one line. */
export function printable(text: string, maxLength = Number.POSITIVE_INFINITY): string {
  const shown = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  // Most text is ASCII, which takes a fraction of the time to look through.
  if (!/[^ -~]/.test(shown)) return shown;
  return shown.replace(
    UNPRINTABLE,
    (character) => SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** For keeping: a copy of the start, because a slice would keep the whole text alive. */
export function clipped(text: string, maxLength: number): string {
  return text.length > maxLength ? [...text.slice(0, maxLength), '…'].join('') : text;
}

/** Writes a path as it would stand in JavaScript: `user.tags[0]["a.b"]`. With `anyIndex`, each index is `[*]`. */
export function formatPath(path: readonly PathKey[], anyIndex = false): string {
  let text = '';
  for (const key of path) {
    if (typeof key !== 'string') text += anyIndex ? '[*]' : `[${String(key)}]`;
    else if (/^[\p{L}_$@][\p{L}\p{N}_$-]*$/u.test(key)) text += text ? `.${key}` : key;
    else text += `[${JSON.stringify(key)}]`;
  }
  return text;
}
