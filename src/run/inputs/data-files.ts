// Which files of a folder, or of an archive, are inputs.

/** What jobs leave beside their data, such as `_SUCCESS` and `.part-0.crc`. A folder such as `_day=1` is a partition. */
const HIDDEN = /^(\.(?!\.?$)|_[^=]*$)/;
/** Named as JSON or as a log, as the part of a job, or with no ending that says what it is. */
const DATA = /\.((nd|geo|ld)?json|jsonl|log|sse)\b|^part-|^[^.]*(\.(\d[^.]*|gz|zstd?))*$/i;
const CHECKSUM = /\.(md5|sha\d+|crc\w*|sig|asc)(sum)?$/i;

/** Hidden names that are known to hold no data, though they or their files may be named like it. */
const BOOKKEEPING = /^(\._.*|__MACOSX|__pycache__|_temporary|_delta_log|_spark_metadata)$/s;

export const isHidden = (name: string): boolean => HIDDEN.test(name);
export const isNamedAsData = (name: string): boolean => DATA.test(name) && !CHECKSUM.test(name);
export const isPattern = (input: string): boolean => /[*?[{]/.test(input);

/**
 * Whether a hidden file or folder may hold data all the same, as `_2024.ndjson` and `_raw` may, so that the user has to
 * hear of it. A marker such as `_SUCCESS` has no ending, and a folder such as `.git` is some tool's own.
 */
export function mayHideData(name: string, isFolder: boolean): boolean {
  if (BOOKKEEPING.test(name)) return false;
  return isFolder ? name.startsWith('_') : name.includes('.', 1) && isNamedAsData(name.slice(1));
}

/** For a path that was left out of what `asked` names: its first hidden part, if that may hide data. */
export function hiddenDataIn(steps: readonly string[], isFolder: boolean, asked: string): string | undefined {
  const at = steps.findIndex((step) => isHidden(step) && !asked.split('/').includes(step));
  return at >= 0 && mayHideData(steps[at], isFolder || at < steps.length - 1)
    ? steps.slice(0, at + 1).join('/')
    : undefined;
}

/** As in a shell, they are part of the name unless they follow the sign of a pattern, as in `!(a|b)`. */
export const withPlainParentheses = (pattern: string): string =>
  pattern.replace(/(?<![?*+@!\\])\(([^()]*)\)/g, '\\($1\\)');

/** Only a wildcard hides things: a pattern that spells out `_temporary` means it. */
export function shownBy(pattern: string): (path: string) => boolean {
  const wanted = pattern.split('/').filter((name) => name.split(/^\{|,/).some(isHidden)).length;
  return (path) => path.split('/').filter(isHidden).length <= wanted;
}
