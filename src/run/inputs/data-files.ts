// Which files of a folder, or of an archive, are inputs.

/** What jobs leave beside their data, such as `_SUCCESS` and `.part-0.crc`. A folder such as `_day=1` is a partition. */
const HIDDEN = /^(\.(?!\.?$)|_[^=]*$)/;
/** Named as JSON or as a log, as the part of a job, or with no ending that says what it is. */
const DATA = /\.((nd|geo|ld)?json|jsonl|log|sse)\b|^part-|^[^.]*(\.(\d[^.]*|gz|zstd?))*$/i;
const CHECKSUM = /\.(md5|sha\d+|crc\w*|sig|asc)(sum)?$/i;

export const isHidden = (name: string): boolean => HIDDEN.test(name);
export const isNamedAsData = (name: string): boolean => DATA.test(name) && !CHECKSUM.test(name);
export const isPattern = (input: string): boolean => /[*?[{]/.test(input);

/** As in a shell, they are part of the name unless they follow the sign of a pattern, as in `!(a|b)`. */
export const withPlainParentheses = (pattern: string): string =>
  pattern.replace(/(?<![?*+@!\\])\(([^()]*)\)/g, '\\($1\\)');

/** Only a wildcard hides things: a pattern that spells out `_temporary` means it. */
export function shownBy(pattern: string): (path: string) => boolean {
  const wanted = pattern.split('/').filter((name) => name.split(/^\{|,/).some(isHidden)).length;
  return (path) => path.split('/').filter(isHidden).length <= wanted;
}
