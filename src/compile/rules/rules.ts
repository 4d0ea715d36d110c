// Turns a schema into the scanner's rules. They pass only what is valid, and leave all else to the tape's readers.
import { Passes } from '../../scan/layout.js';
import type { Packed } from '../../scan/packer.js';
import { MOST_TRACKED_FIELDS, packRules, type Rule } from '../../scan/rule.js';
import type { Check } from '../../schema/checks/check.js';
import type { Primitive } from '../../schema/issues.js';
import { fieldOf, type Node, UNKNOWN } from '../../schema/node.js';
import { joinObjects } from '../../schema/plain.js';
import { GIVE_BACK } from '../../schema/signals.js';
import type { Automaton } from '../patterns/automaton.js';
import { JSON_TYPES, type JsonType, UNDECIDED, whenMissing } from '../plan/traits.js';
import { candidatesFor } from '../plan/unions.js';
import { planArray } from '../read/arrays.js';
import { unwrapped } from '../read/wrappers.js';
import { ANY_LENGTH, narrowed, numberRule, stringRule } from './scalars.js';

/** A schema may be endless. What lies beyond so many rules, or wrappers of one value, passes nothing. */
const MOST_RULES = 2000;
const MOST_LAYERS = 16;
const NOTHING: Node = { kind: 'type', name: 'never' };
const LITERALS = new Map<Primitive, Passes>([
  [null, Passes.Null],
  [false, Passes.False],
  [true, Passes.True],
]);

const membersOf = (node: Node): readonly Primitive[] =>
  node.kind === 'literal' ? [node.value] : node.kind === 'enum' ? node.values : [];

function membersRule(members: readonly Primitive[], type: JsonType): Rule | undefined {
  const own = members.filter((member) => (member === null ? 'null' : typeof member) === type);
  if (own.length === 0) return undefined;
  if (type === 'string') return { passes: Passes.SomeStrings, lengths: ANY_LENGTH, words: own as string[] };
  if (type !== 'number') return { passes: own.reduce((all: number, member) => all | (LITERALS.get(member) ?? 0), 0) };
  // Of numbers, only the first run of integers.
  const least = Math.min(...(own as number[]));
  let most = least;
  while (Number.isSafeInteger(most) && own.includes(most + 1)) most++;
  return { passes: Passes.SomeIntegers, numbers: narrowed([least, most], [least, most]) };
}

/** The rules of one schema. If they `copy`, a value must also be its own output, with its members in their order. */
export class Rules {
  readonly #copies: boolean;
  readonly #rules = new Map<Node, Rule>();
  readonly #automata = new Set<Automaton>();
  readonly #root: Rule;
  #packed: Packed | undefined;
  #lessons = 0;

  constructor(root: Node, copies: boolean) {
    this.#copies = copies;
    this.#root = this.#of(root);
    for (const [node, rule] of this.#rules) {
      if (this.#rules.size > MOST_RULES) break;
      for (const type of JSON_TYPES) {
        const part = this.#partFor(node, type, MOST_LAYERS);
        Object.assign(rule, part, { passes: rule.passes | (part?.passes ?? 0) });
      }
    }
  }

  /** It is packed anew once a pattern's table has grown, which is soon over. */
  get packed(): Packed {
    let lessons = 0;
    for (const automaton of this.#automata) lessons += automaton.lessons;
    if (!this.#packed || lessons !== this.#lessons) this.#packed = packRules(this.#root);
    this.#lessons = lessons;
    return this.#packed;
  }

  /** The rule is filled in later, so that a schema may lead back to itself. */
  #of(node: Node): Rule {
    const rule = this.#rules.get(node) ?? { passes: 0 };
    this.#rules.set(node, rule);
    return rule;
  }

  /** What `wrapped` passes among the values of one type. */
  #partFor(wrapped: Node, type: JsonType, layers: number): Rule | undefined {
    const node = unwrapped(wrapped);
    const within = (inner: Node | undefined): Rule | undefined =>
      inner && layers > 0 ? this.#partFor(inner, type, layers - 1) : undefined;
    switch (node.kind) {
      case 'string':
        return type === 'string' ? stringRule(node.checks, this.#automata) : undefined;
      case 'number':
        return type === 'number' ? numberRule(node.checks, this.#copies) : undefined;
      case 'boolean':
        return node.checks.length === 0 ? membersRule([true, false], type) : undefined;
      case 'type':
        return node.name === 'null' ? membersRule([null], type) : undefined;
      case 'literal':
      case 'enum':
        return membersRule(membersOf(node), type);
      case 'unknown':
        return this.#anything(type);
      case 'nullable':
        return membersRule([null], type) ?? within(node.inner);
      case 'readonly':
      case 'catch':
        return within(node.inner);
      case 'lazy':
        return within(node.resolve());
      case 'intersection':
        return within(joinObjects(node.left, node.right) || undefined);
      case 'union': {
        // A value that the first of these passes never comes to the others.
        const options = candidatesFor(node, type).map(unwrapped);
        const areClosed = options.every((option) => membersOf(option).length > 0);
        return areClosed ? membersRule(options.flatMap(membersOf), type) : within(options[0]);
      }
      case 'array':
      case 'tuple':
        return type === 'array' ? this.#array(node) : undefined;
      case 'object':
        return type === 'object' ? this.#object(node) : undefined;
      case 'record':
        return type === 'object' ? this.#record(node) : undefined;
      case 'tagged':
        return type === 'object' ? this.#tagged(node) : undefined;
      default:
        return undefined;
    }
  }

  #anything(type: JsonType): Rule | undefined {
    if (type === 'string') return stringRule([], this.#automata);
    if (type === 'number') return numberRule([], this.#copies);
    if (type !== 'array' && type !== 'object') return membersRule([null, true, false], type);
    if (!this.#copies) return { passes: Passes.Anything };
    const any = this.#of(UNKNOWN);
    return type === 'array'
      ? { passes: Passes.Array, counts: ANY_LENGTH, elements: [any] }
      : { passes: Passes.Object, extra: any };
  }

  #array(node: Node<'array' | 'tuple'>): Rule {
    const { items, rest = NOTHING, min, max } = planArray(node);
    const elements = [...items, rest].map((element) => this.#of(element));
    return { passes: Passes.Array, counts: narrowed(ANY_LENGTH, [min, max]), elements };
  }

  #object({ fields, extras, verbatim }: Node<'object'>): Rule | undefined {
    const copies = this.#copies;
    const isRequired = (field: Node): boolean => {
      const substitute = whenMissing(field);
      return copies ? substitute !== undefined : substitute === GIVE_BACK || substitute === UNDECIDED;
    };
    const required = fields.filter(([, field]) => isRequired(field));
    if ((copies ? fields : required).length > MOST_TRACKED_FIELDS) return undefined;
    // Only the first fields can be required.
    const ordered = copies ? fields : [...required, ...fields];
    const others = extras === 'strip' && !copies ? UNKNOWN : typeof extras === 'string' ? NOTHING : extras;
    return {
      passes: Passes.Object,
      fields: new Map(ordered.map(([key, field]) => [key, this.#of(field)])),
      required: required.map(([key]) => key),
      order: copies ? (verbatim ? 'once' : 'declared') : undefined,
      extra: this.#of(others),
    };
  }

  #record({ key, value }: Node<'record'>): Rule | undefined {
    if (key.kind !== 'string' || !key.checks.every((check) => 'exceptions' in check)) return undefined;
    const exceptions = key.checks.flatMap((check) => (check as Check<string>).exceptions ?? []);
    const fields = new Map(exceptions.map((name) => [name, this.#of(NOTHING)]));
    return { passes: Passes.Object, fields, extra: this.#of(value) };
  }

  /** The scanner goes by an object's first tag, and the last one counts. So an option must itself refuse other tags. */
  #tagged({ key, options, describers }: Node<'tagged'>): Rule | undefined {
    if (describers) return undefined;
    const holdsToTag = ([, option]: [Primitive, Node]): boolean => {
      const object = unwrapped(option);
      const field = object.kind === 'object' && fieldOf(object, key);
      const tags = field ? membersOf(unwrapped(field)) : [];
      return tags.length > 0 && tags.every((tag) => options.get(tag) === option);
    };
    const rules = [...options].filter(holdsToTag).map(([tag, option]) => [String(tag), this.#of(option)] as const);
    return { passes: Passes.Object, choice: { key, options: new Map(rules) } };
  }
}
