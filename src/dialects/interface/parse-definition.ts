// definition = type ["-->" text]
// type       = "when" test "*?" type [":" type] | term ("|" term)*
// term       = atom ("(" limits ")" | "(" pattern ")" | "[]" | "?" | "!")*
// atom       = "(" type ")" | "=" constant | "record<string," type ">" | name | literal
import type { Check, Sized } from '../../schema/checks/check.js';
import { boundCheck } from '../../schema/checks/number.js';
import { sizeCheck } from '../../schema/checks/size.js';
import { patternRule, stringCheck } from '../../schema/checks/string.js';
import type { Annotations, Primitive } from '../../schema/issues.js';
import { type Node, REFUSED, UNKNOWN } from '../../schema/node.js';
import { choiceOf } from '../shared.js';
import { holds } from './evaluate.js';
import { namedType } from './named-types.js';
import { parseTest } from './parse-test.js';
import { Source } from './source.js';

const AFTER_WORD = [...'|()[]?!<>,=\'"', '-->'];
const NOT_EMPTY: Node<'step'> = {
  kind: 'step',
  name: '!',
  apply: (value) => (value === '' || value === 0 ? REFUSED : value),
  issue: () => ({ code: 'custom' }),
};

export function optionalOf(inner: Node): Node {
  return inner.kind === 'optional' && inner.inner.kind === 'nullable'
    ? inner
    : { kind: 'optional', inner: { kind: 'nullable', inner } };
}

/** What each `when` can choose, so that `Mod.required` can reach its branches. */
export const branchesOf = new WeakMap<Node, (change: (branch: Node) => Node) => Node>();

/** A word is a number only if that is written just so, which keeps `1.0` and `007` the text that they look like. */
function constantOf(word: string): Primitive {
  if (word === 'true' || word === 'false' || word === 'null') return JSON.parse(word);
  return Number.isFinite(Number(word)) && String(Number(word)) === word ? Number(word) : word;
}

/** Parses one field's definition straight into a description. */
class DefinitionParser {
  readonly #source: Source;
  readonly #loose: boolean;
  /** Every node shares this, since the message comes last but is for them all. */
  readonly #annotations: Annotations = { errorMap: () => this.#message };
  #message: string | undefined;
  /** In a condition's branches a colon ends a word. */
  #stops = AFTER_WORD;

  constructor(source: Source, loose: boolean) {
    this.#source = source;
    this.#loose = loose;
  }

  definition(): Node {
    const source = this.#source;
    const node = this.#type();
    if (source.takes('-->')) this.#message = source.text.slice(source.at).trim() || source.fail('a message');
    else if (source.skipSpace() < source.text.length) source.fail('"|", "[]", "?", "!", "-->" or the end');
    return node;
  }

  #type(): Node {
    const source = this.#source;
    const start = source.skipSpace();
    if (source.word(AFTER_WORD) === 'when' && !source.sees('|')) return source.nested(() => this.#conditional());
    source.at = start;
    const terms = [this.#term()];
    while (source.takes('|')) terms.push(this.#term());
    if (terms.length === 1)
      return terms[0].isBareWord ? source.fail('a type, or "=" before a constant', start) : terms[0].node;
    // `a|b?` is optional as a whole.
    const options = terms.map(({ node }) =>
      node.kind === 'optional' && node.inner.kind === 'nullable' ? node.inner.inner : node,
    );
    const choice = choiceOf(options, this.#annotations);
    return terms.some(({ node }) => node.kind === 'optional') ? optionalOf(choice) : choice;
  }

  #conditional(): Node {
    const source = this.#source;
    const test = parseTest(source);
    source.expect('*?', '"&&", "||" or "*?"');
    this.#stops = [...AFTER_WORD, ':'];
    const make = (whenTrue: Node, otherwise: Node): Node => {
      const node: Node = { kind: 'dependent', choose: (enclosing) => (holds(test, enclosing) ? whenTrue : otherwise) };
      branchesOf.set(node, (change) => make(change(whenTrue), change(otherwise)));
      return node;
    };
    return make(this.#type(), source.takes(':') ? this.#type() : UNKNOWN);
  }

  #term(): { node: Node; isBareWord: boolean } {
    const source = this.#source;
    const annotations = this.#annotations;
    return source.nested(() => {
      const atom = this.#atom();
      let { node } = atom;
      for (; ; source.deepen()) {
        if (source.sees('(')) node = this.#constrain(node);
        else if (source.takes('?')) node = optionalOf(node);
        else if (source.takes('!')) node = this.#refuseEmpty(node);
        else if (!source.takes('[')) return { node, isBareWord: atom.isBareWord };
        else {
          source.expect(']');
          node = { kind: 'array', element: node, checks: [], ...annotations };
        }
      }
    });
  }

  #refuseEmpty(node: Node): Node {
    if (node.kind === 'optional' || node.kind === 'nullable') return { ...node, inner: this.#refuseEmpty(node.inner) };
    return {
      kind: 'pipe',
      from: node,
      to: { ...NOT_EMPTY, errorMap: () => this.#message ?? 'Must not be empty or zero' },
    };
  }

  #atom(): { node: Node; isBareWord: boolean } {
    const source = this.#source;
    const annotations = this.#annotations;
    const definite = (node: Node) => ({ node, isBareWord: false });
    if (source.takes('(')) {
      const node = this.#type();
      source.expect(')');
      return definite(node);
    }
    const isConstant = source.takes('=');
    const quoted = source.quoted();
    if (quoted !== undefined) return definite({ kind: 'literal', value: quoted, ...annotations });
    const word = source.word(this.#stops) || source.fail(isConstant ? 'a constant' : 'a type');
    if (!isConstant && (word === 'record' || word === 'Record') && source.takes('<')) {
      source.expect('string');
      source.expect(',');
      const value = this.#type();
      source.expect('>');
      return definite({ kind: 'record', key: { kind: 'string', coerce: false, checks: [] }, value, ...annotations });
    }
    const named = isConstant ? undefined : namedType(word, this.#loose);
    return {
      node: { ...(named ?? { kind: 'literal', value: constantOf(word) }), ...annotations },
      isBareWord: !isConstant && !named,
    };
  }

  #constrain(node: Node): Node {
    const source = this.#source;
    if (node.kind !== 'string' && node.kind !== 'number' && node.kind !== 'array') {
      return source.fail('limits only after a string, a number or "[]"');
    }
    source.expect('(');
    const pattern = node.kind === 'string' ? source.pattern() : undefined;
    const added = pattern ? [stringCheck('regex', patternRule(pattern))] : this.#limits(node.kind);
    source.expect(')');
    return { ...node, checks: [...node.checks, ...added] } as Node;
  }

  #limits(kind: 'string' | 'number' | 'array'): (Check<Sized> | Check<number>)[] {
    const source = this.#source;
    const limit = (least: number): number | undefined => {
      const start = source.skipSpace();
      const word = source.word([',', ')']);
      if (word === '') return undefined;
      const value = Number(word);
      if (kind === 'number' ? !Number.isFinite(value) : !Number.isInteger(value) || value < 0) {
        source.fail(kind === 'number' ? 'a number' : 'a whole number', start);
      }
      return value >= least ? value : source.fail(`a maximum of at least ${least}`, start);
    };
    const min = limit(Number.NEGATIVE_INFINITY);
    source.expect(',', '"," between the minimum and the maximum');
    const max = limit(min ?? Number.NEGATIVE_INFINITY);
    const check = (side: 'min' | 'max', value: number | undefined) =>
      value === undefined
        ? []
        : [kind === 'number' ? boundCheck(kind, side === 'min' ? 'gte' : 'lte', value) : sizeCheck(kind, side, value)];
    return [...check('min', min), ...check('max', max)];
  }
}

/** Throws a `NotationError` for a mistake. */
export function parseDefinition(field: string, text: string, loose: boolean): Node {
  return new DefinitionParser(new Source(field, text), loose).definition();
}
