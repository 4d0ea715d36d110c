// test   = all ("||" all)*
// all    = unary ("&&" unary)*
// unary  = "!" unary | "(" test ")" | path operator operand | path "." ["!"] "$" method "(" operands ")"
import type { Source } from './source.js';

/** A value in a test. Unless it was quoted, it is read as the type of the field that it is compared with. */
export interface Operand {
  readonly text: string;
  readonly quoted: boolean;
}

/** Longer ones first, so that `>=` is not taken for `>`. */
const OPERATORS = ['==', '!=', '>=', '<=', '=', '>', '<'] as const;
const OPERAND_COUNTS = {
  exists: 0,
  empty: 0,
  null: 0,
  contains: 1,
  startsWith: 1,
  endsWith: 1,
  between: 2,
  in: 'some',
} as const;

export type Operation = (typeof OPERATORS)[number] | keyof typeof OPERAND_COUNTS;

export type Test =
  | { readonly kind: 'any' | 'all'; readonly parts: readonly Test[] }
  | { readonly kind: 'not'; readonly test: Test }
  | {
      readonly kind: 'operation';
      readonly path: readonly string[];
      readonly name: Operation;
      readonly operands: readonly Operand[];
    }
  | { readonly kind: 'match'; readonly path: readonly string[]; readonly pattern: RegExp; readonly wanted: boolean };

const AFTER_OPERAND = ['&&', '||', '*?', ')'];
const AFTER_KEY = [...'.=!<>~()&|*,'];

function parseOperand(source: Source, stops: readonly string[]): Operand {
  const quoted = source.quoted();
  const text = quoted ?? source.word(stops);
  if (quoted === undefined && (text === '' || text.startsWith('='))) source.fail('a value', source.at - text.length);
  return { text, quoted: quoted !== undefined };
}

/** Without slashes or quotes, a pattern runs to white space, or to a parenthesis that it did not open. */
function parsePattern(source: Source): RegExp {
  const start = source.skipSpace();
  const quoted = source.quoted();
  const delimited =
    quoted === undefined ? source.pattern() : source.compile(source.text.slice(start + 1, source.at - 1), '', start);
  if (delimited) return delimited;
  const { text } = source;
  for (let open = 0; source.at < text.length && text[source.at].trim() !== ''; source.at++) {
    if (open === 0 && ['&&', '||', ')'].some((stop) => text.startsWith(stop, source.at))) break;
    if (text[source.at] === '\\' && source.at + 1 < text.length) source.at++;
    else if (text[source.at] === '(') open++;
    else if (text[source.at] === ')') open--;
  }
  if (source.at === start || text.startsWith('*?', start)) source.fail('a pattern', start);
  return source.compile(text.slice(start, source.at), '', start);
}

function parseMethod(source: Source, path: string[]): Test {
  const start = source.skipSpace();
  const name = source.word(AFTER_KEY) as keyof typeof OPERAND_COUNTS;
  if (!Object.hasOwn(OPERAND_COUNTS, name)) source.fail(`one of $${Object.keys(OPERAND_COUNTS).join(', $')}`, start);
  const count = OPERAND_COUNTS[name];
  const operands: Operand[] = [];
  source.expect('(');
  while (count === 'some' ? operands.length === 0 || source.sees(',') : operands.length < count) {
    if (operands.length > 0) source.expect(',');
    operands.push(parseOperand(source, [',', ')']));
  }
  source.expect(')');
  return { kind: 'operation', path, name, operands };
}

function parseUnary(source: Source): Test {
  if (source.takes('!')) return { kind: 'not', test: source.nested(() => parseUnary(source)) };
  if (source.takes('(')) {
    const test = source.nested(() => parseTest(source));
    source.expect(')');
    return test;
  }
  const path: string[] = [];
  do {
    if (path.length > 0 && (source.takes('!$') || source.takes('$!')))
      return { kind: 'not', test: parseMethod(source, path) };
    if (path.length > 0 && source.takes('$')) return parseMethod(source, path);
    path.push(source.quoted() ?? (source.word(AFTER_KEY) || source.fail("a field's name")));
  } while (source.takes('.'));
  const wanted = !source.sees('!~');
  if (source.takes(wanted ? '~' : '!~')) return { kind: 'match', path, pattern: parsePattern(source), wanted };
  const name =
    OPERATORS.find((operator) => source.takes(operator)) ??
    source.fail('an operator such as =, or a method such as .$exists()');
  return { kind: 'operation', path, name, operands: [parseOperand(source, AFTER_OPERAND)] };
}

function parseList(source: Source, kind: 'any' | 'all', parsePart: () => Test): Test {
  const parts = [parsePart()];
  while (source.takes(kind === 'any' ? '||' : '&&')) parts.push(parsePart());
  return parts.length === 1 ? parts[0] : { kind, parts };
}

export function parseTest(source: Source): Test {
  return parseList(source, 'any', () => parseList(source, 'all', () => parseUnary(source)));
}
