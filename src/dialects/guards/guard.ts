import { isSchema, nodeOf } from '../../schema/builders/params.js';
import { predicateEffect } from '../../schema/builders/refinements.js';
import type { Primitive } from '../../schema/issues.js';
import { type Field, type Node, UNKNOWN } from '../../schema/node.js';
import { isMembers, once } from '../../schema/values.js';
import { choiceOf, described, refuseUnknown } from '../shared.js';
import type { Eny, ExtraOptions, Guard } from './types.js';

/** What an error says of the guard that it comes from. */
export interface Note {
  readonly name: string;
  readonly options: object;
}

export interface Kind<Options> {
  readonly name: string;
  readonly options: readonly (keyof Options & string)[];
  /** With `strict`, nothing is cast. */
  build(options: Partial<Options>, strict: boolean): Node;
  /** What the `default` option stands for. */
  defaultFrom?(option: unknown): unknown;
}

type Extras = ExtraOptions<unknown, unknown, unknown>;

const strictNodes = new WeakMap<object, () => Node>();

function describe<Options>(kind: Kind<Options>, options: Partial<Options> & Extras, strict: boolean): Node {
  const note: Note = { name: kind.name, options };
  const { preprocess, validate, transform } = options;
  const fallback = kind.defaultFrom ? kind.defaultFrom(options.default) : options.default;
  let node: Node = { ...kind.build(options, strict), note };
  // Through a pipe, since a refinement would also see values that broke a check.
  if (validate)
    node = {
      kind: 'pipe',
      from: node,
      to: { kind: 'refine', inner: UNKNOWN, effect: predicateEffect(validate, undefined), note },
    };
  if (transform) node = { kind: 'transform', inner: node, effect: (value) => transform(value) };
  if (fallback !== undefined) node = { kind: 'default', inner: node, fallback };
  return preprocess ? { kind: 'preprocess', inner: node, effect: (value) => preprocess(value) } : node;
}

export function guardOf<T, Options = unknown, Default = T>(
  kind: Kind<Options>,
  options: Partial<Options> & Extras = {},
): Guard<T, Options, Default> {
  const withOptions = (more: Partial<Options> & Extras): unknown => {
    refuseUnknown(
      more ?? {},
      [...kind.options, 'preprocess', 'default', 'validate', 'transform'],
      `vality.${kind.name}`,
    );
    return guardOf(kind, { ...options, ...more });
  };
  strictNodes.set(
    withOptions,
    once(() => describe(kind, options, true)),
  );
  return Object.assign(withOptions, described(describe(kind, options, false))) as Guard<T, Options, Default>;
}

export function literalKind(value: Primitive): Kind<unknown> {
  if (Object(value) === value) throw new TypeError('vality.literal takes a primitive value');
  return {
    name: 'literal',
    options: [],
    build: () => ({ kind: 'literal', value }),
    defaultFrom: (isUsed) => (isUsed ? value : undefined),
  };
}

export function objectKind(model: Readonly<Record<string, Eny>>): Kind<unknown> {
  const field = (key: string, inner: Node): Field => {
    if (!key.endsWith('?')) return [key, inner];
    // A default has to see the missing key, which `optional` would keep from it.
    return [key.slice(0, -1), inner.kind === 'default' ? inner : { kind: 'optional', inner }];
  };
  const build = (_options: unknown, strict: boolean): Node => ({
    kind: 'object',
    fields: Object.entries(model).map(([key, eny]) => field(key, lower(eny, strict))),
    extras: 'strip',
  });
  return { name: 'object', options: [], build };
}

export function enumKind(enys: readonly Eny[]): Kind<unknown> {
  if (enys.length === 0) throw new TypeError('A choice needs at least one option; [x] is an array of x');
  return {
    name: 'enum',
    options: [],
    build: (_options, strict) =>
      choiceOf(
        enys.map((eny) => lower(eny, strict)),
        {},
      ),
  };
}

/** The description of a schema or of a shorthand. */
export function lower(eny: Eny, strict: boolean): Node {
  if (isSchema(eny)) return (strict && strictNodes.get(eny)?.()) || nodeOf(eny);
  if (Array.isArray(eny) && eny.length === 1) {
    return { kind: 'array', element: lower(eny[0], strict), checks: [], note: { name: 'array', options: {} } };
  }
  if (typeof eny === 'function')
    throw new TypeError('A valit has to be called with its parts, as in vality.array(vality.string)');
  const kind = Array.isArray(eny)
    ? enumKind(eny)
    : isMembers(eny)
      ? objectKind(eny as Record<string, Eny>)
      : literalKind(eny as Primitive);
  return describe(kind, {}, strict);
}
