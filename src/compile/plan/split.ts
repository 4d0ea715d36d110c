import { parserOf } from '../../schema/interpret/interpreter.js';
import { descriptionOf, type Field, fieldOf, type Node, UNKNOWN } from '../../schema/node.js';
import { calling, catching, joinObjects, refusesMissing } from '../../schema/plain.js';
import { once } from '../../schema/values.js';
import { contains, EndlessSchema, layersOf, nodesLeadingTo } from './graph.js';
import { finishChoice, native, patch } from './rests.js';
import { keepsInput } from './traits.js';

/**
 * A schema in two steps. `pure` calls none of the user's functions, so it can be tried and thrown away. Once it has
 * passed, `rest` run on its output does just what the whole schema would have done: the same calls in the same order,
 * the same issues and the same value. That is why no callback runs twice when generated code gives an item back.
 */
export interface Split {
  readonly pure: Node;
  readonly rest: Node;
}

function callsUser(node: Node): boolean {
  if ('fallback' in node) return typeof node.fallback === 'function';
  return 'effect' in node || node.kind === 'native' || (node.kind === 'foreign' && !descriptionOf(node));
}

/** Whether validating may run a function that is not ours. It errs towards yes. */
export function mayCallUser(root: Node): boolean {
  try {
    return contains(root, (node) => callsUser(node) || node.kind === 'dependent');
  } catch (error) {
    if (error instanceof EndlessSchema) return true;
    throw error;
  }
}

/** Whether `node` can put a value of its own in the input's place, which `rest` could mistake for the input. */
function substitutes(node: Node): boolean {
  return layersOf(node).some((layer) => 'fallback' in layer || layer.kind === 'step');
}

type Splitter = (node: Node) => Split;

/** The pure half of a schema that is interpreted whole. */
export const WHOLE = calling(UNKNOWN, 'always');
const whole = (schema: Node): Split => ({ pure: { ...WHOLE, leaves: { schema, isKnown: true } }, rest: schema });
const optional = (inner: Node): Node => ({ kind: 'optional', inner });

const skipsMissing = (field: Node): boolean =>
  field.kind === 'optional' || (field.kind === 'nullable' && skipsMissing(field.inner));

/** Leaves a missing value to the whole of `node`. */
function ifPresent(node: Node, { pure, rest }: Split): Split {
  const whenAbsent = parserOf(node);
  const whenPresent = parserOf(rest);
  return {
    pure: optional(pure),
    rest: native((input, run, place) => (input === undefined ? whenAbsent : whenPresent)(input, run, place)),
  };
}

/**
 * A field that ends as `undefined` keeps its key only if the input had that. So the pure half of one that has a rest gives
 * `undefined` for a missing key, and for nothing else.
 */
function splitField(field: Node, halves: Split): Split {
  const { pure, rest } = halves;
  if (rest === UNKNOWN || pure.leaves || refusesMissing(pure)) return halves;
  if (layersOf(field).some((layer) => layer.kind === 'catch' && layer.fallback === undefined)) return whole(field);
  return pure.kind === 'optional' ? halves : ifPresent(field, halves);
}

function splitObject(node: Node<'object'>, split: Splitter, isJson: boolean): Split {
  const halves = node.fields.map(([, field]) => splitField(field, split(field)));
  const fields = (step: keyof Split): Field[] => node.fields.map(([key], index) => [key, halves[index][step]]);
  const extras = typeof node.extras === 'string' ? undefined : split(node.extras);
  const rest: Node = { ...node, fields: fields('rest'), extras: extras?.rest ?? 'strip' };
  if (extras && extras.rest !== UNKNOWN) {
    return { pure: { ...node, fields: fields('pure'), extras: extras.pure, calls: 'always' }, rest };
  }
  const marked = node.fields.map(([key, field], index): Field => {
    const { pure, rest } = halves[index];
    return [key, rest === UNKNOWN || refusesMissing(pure) || skipsMissing(field) ? pure : { ...pure, ifMissing: {} }];
  });
  const pure: Node = { ...node, fields: marked };
  return { pure, rest: patch(pure, rest, isJson) };
}

function splitForeign(node: Node<'foreign'>): Split | undefined {
  const { adapted } = node;
  const lowered = adapted?.lowered?.();
  if (!adapted || !lowered?.rest) return undefined;
  // What becomes of a missing value is left to the library.
  return {
    pure: optional(lowered.pure),
    rest: { ...node, adapted: { ...adapted, validate: lowered.rest } },
  };
}

/** Gives nothing for a node that has to be interpreted whole. */
function splitImpure(node: Node, split: Splitter, isJson: boolean): Split | undefined {
  const both = (make: (step: keyof Split) => Node): Split => ({ pure: make('pure'), rest: make('rest') });
  switch (node.kind) {
    case 'refine':
    case 'transform':
    case 'readonly':
      return { pure: calling(split(node.inner).pure), rest: { ...node, inner: split(node.inner).rest } };
    case 'pipe':
      return { pure: calling(split(node.from).pure), rest: { ...node, from: split(node.from).rest } };
    case 'optional':
    case 'nullable':
      return substitutes(node.inner) ? undefined : both((step) => ({ ...node, inner: split(node.inner)[step] }));
    case 'foreign':
      return isJson ? splitForeign(node) : undefined;
    case 'default':
      return substitutes(node.inner) ? undefined : ifPresent(node, split(node.inner));
    case 'lazy':
      return both((step) => ({ ...node, resolve: once(() => split(node.resolve())[step]) }));
    case 'object':
      return splitObject(node, split, isJson);
    case 'array':
      return both((step) => ({ ...node, element: split(node.element)[step] }));
    case 'tuple':
      return both((step) => ({
        ...node,
        items: node.items.map((item) => split(item)[step]),
        rest: node.rest && split(node.rest)[step],
      }));
    case 'record':
      return keepsInput(node.key) ? both((step) => ({ ...node, value: split(node.value)[step] })) : undefined;
    case 'tagged': {
      const options = [...node.options];
      const tags = options.map(([, option]) => (option.kind === 'object' && fieldOf(option, node.key)) || option);
      if (tags.some(substitutes)) return undefined;
      return both((step) => ({
        ...node,
        options: new Map(options.map(([tag, option]) => [tag, split(option)[step]])),
      }));
    }
    case 'union': {
      if (!isJson || substitutes(node)) return undefined;
      const options = (step: keyof Split): Node[] => node.options.map((option) => split(option)[step]);
      const pure = optional({ ...node, options: options('pure'), defers: 'options' });
      return { pure, rest: finishChoice(node, options('rest')) };
    }
    case 'catch':
      if (!isJson || split(node.inner).rest !== UNKNOWN || substitutes(node.inner)) return undefined;
      return { pure: optional(catching(node.inner)), rest: finishChoice(node, []) };
    case 'intersection': {
      // Both sides finish the same object, which is its own merger.
      const pure = isJson && joinObjects(split(node.left).pure, split(node.right).pure);
      return pure ? { pure, rest: { ...node, left: split(node.left).rest, right: split(node.right).rest } } : undefined;
    }
    default:
      return undefined;
  }
}

/** `rest` is `UNKNOWN` if nothing is left to do, and `root` itself if nothing can be done before. `isJson` says that the
 * input comes from JSON text. */
export function splitSchema(root: Node, isJson: boolean): Split {
  // Its library's adapter has been through it already.
  if (root.kind === 'foreign' && descriptionOf(root)) return { pure: root, rest: UNKNOWN };
  // Such a field looks at the objects around it as they came, so none of them may have been rebuilt.
  if (contains(root, (node) => node.kind === 'dependent')) return whole(root);
  const impure = nodesLeadingTo(root, callsUser);
  const splits = new Map<Node, Split>();
  const split: Splitter = (node) => {
    if (!impure.has(node)) return { pure: node, rest: UNKNOWN };
    const made = splits.get(node) ?? splitImpure(node, split, isJson) ?? whole(node);
    splits.set(node, made);
    return made;
  };
  return split(root);
}
