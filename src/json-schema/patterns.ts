// Patterns are always run with the `u` flag, since `\p{L}` and characters beyond U+FFFF mean something else without it.
// Many published ones were written for laxer engines, and are first respelled as the flag demands.

const ESCAPE = String.raw`\\(?:[pPux]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|k<[^>]*>|[0-3][0-7]{2}|0[0-7]?|[1-9]\d*|[^])`;
const TOKEN = new RegExp(String.raw`${ESCAPE}|\[(?:\\[^]|[^\\\]])*\]|\{\d*,\d+\}|\{\d+,?\}|\(\?[=!]|[^]`, 'gu');
const CLASS_TOKEN = new RegExp(`${ESCAPE}|[^]`, 'gu');
const SET_ESCAPE = /^\\[dDsSwWpP]/;
const QUANTIFIER = /^(?:[*+?]|\{\d)/;
/** To other engines these are named classes, an intersection, and a class that starts with `]`. */
const FOREIGN_CLASS = /\[:\^?[a-z]+:\]$|&&\[|^\[\^?\]$/;
const ANCHORS: Readonly<Record<string, string>> = { '\\A': '^', '\\z': '$' };
const HINTS: Readonly<Record<string, string>> = { '\\Z': '. For the end of the string, write $' };

function attempt(source: string): RegExp | undefined {
  try {
    return new RegExp(source, 'u');
  } catch {
    return undefined;
  }
}

function refuse(part: string, source: string): never {
  throw new SyntaxError(`${part} has no sure meaning in the regular expression /${source}/${HINTS[part] ?? ''}`);
}

function respellEscape(token: string, isInClass: boolean, source: string): string {
  if (attempt(isInClass ? `[${token}]` : token)) return token;
  const name = token.slice(1);
  if (!/^[a-zA-Z\d]/.test(name)) return name;
  const isOctal = (isInClass ? /^[0-3]?[0-7]{1,2}$/ : /^(?:0[0-7]|[0-3][0-7]{2})$/).test(name);
  if (isOctal) return `\\x${Number.parseInt(name, 8).toString(16).padStart(2, '0')}`;
  if (isInClass) return refuse(token, source);
  // Whether the group of a back reference exists shows only in the whole pattern.
  return /^(?:[1-9]|k<)/.test(name) ? token : (ANCHORS[token] ?? refuse(token, source));
}

function respellClass(text: string, source: string): string {
  const tokens = text.match(CLASS_TOKEN) ?? [];
  const respelled = tokens.map((token, index) => {
    if (token.startsWith('\\')) return respellEscape(token, true, source);
    // A set cannot be an end of a range, so the hyphen in `[\w-.]` stands for itself.
    const isPlainHyphen = token === '-' && (SET_ESCAPE.test(tokens[index - 1]) || SET_ESCAPE.test(tokens[index + 1]));
    return isPlainHyphen ? '\\-' : token;
  });
  return respelled.join('');
}

function respell(source: string): string {
  const tokens: string[] = source.match(TOKEN) ?? [];
  const respelled: string[] = [];
  const openGroups: number[] = [];
  let foreignClass: string | undefined;
  for (const [index, token] of tokens.entries()) {
    let text = token;
    if (token.length > 1 && token.startsWith('\\')) text = respellEscape(token, false, source);
    else if (token.length > 1 && token.startsWith('[')) {
      foreignClass ??= FOREIGN_CLASS.exec(token)?.[0];
      text = respellClass(token, source);
    } else if (token === ']' && foreignClass) refuse(foreignClass, source);
    // Some engines read `{,3}` as a count, and others as text.
    else if (token.startsWith('{,')) refuse(token, source);
    else if (token === ']' || token === '{' || token === '}') text = `\\${token}`;
    else if (token.startsWith('(')) openGroups.push(index);
    else if (token === ')') {
      const start = openGroups.pop();
      // A lookahead takes a quantifier only inside a group.
      if (start !== undefined && tokens[start] !== '(' && QUANTIFIER.test(tokens[index + 1] ?? '')) {
        respelled[start] = `(?:${tokens[start]}`;
        text = '))';
      }
    }
    respelled.push(text);
  }
  return respelled.join('');
}

const spellings = new WeakMap<RegExp, string>();

/** Throws a `SyntaxError` for a pattern that is malformed, or whose meaning would be a guess. */
export function compilePattern(source: string): RegExp {
  const strict = attempt(source);
  if (strict) return strict;
  const pattern = new RegExp(respell(source), 'u');
  spellings.set(pattern, source);
  return pattern;
}

/** A compiled pattern as it can be found in the schema. */
export const spellingOf = (pattern: RegExp): string => spellings.get(pattern) ?? pattern.source;
