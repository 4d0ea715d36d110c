// Tries Zod 4's code. `own.ts` has seen that a schema's or a check's text is what its constructor gives to all.
import { REFUSED } from '../../schema/node.js';
import { ignore } from '../../schema/values.js';
import { among, IN_TURN, kindAgrees, type Parts, type Variety } from '../kinds.js';
import { type RuleName, ruleAgrees, type Subject } from '../rules.js';
import { type Attempt, passes, unreadable } from '../trials.js';
import {
  type CheckDefinition,
  type Definition,
  type Payload,
  withDefinition,
  type Zod4,
  type ZodCheck,
} from './definition.js';

/** As by `safeParse`, under which an object runs code that Zod has generated. */
const attemptOf =
  (run: Zod4['_zod']['run']): Attempt =>
  (value) => {
    const result = run({ value, issues: [] }, { async: false }) as Payload;
    return result.issues.length === 0 ? result : undefined;
  };

export const attemptOfCheck =
  ({ _zod }: ZodCheck): Attempt =>
  (value) => {
    const payload = { value, issues: [] };
    if (!_zod.def.when || _zod.def.when(payload)) _zod.check(payload);
    return payload.issues.length === 0 ? payload : undefined;
  };

/** Both a schema and a check. Its issue has a message, so that no error map is asked for one. */
function adopt(meaning: (value: unknown) => unknown): Zod4 & ZodCheck {
  const run = (payload: Payload): Payload => {
    const output = meaning(payload.value);
    if (output !== REFUSED) payload.value = output;
    else payload.issues.push({ message: '-', continue: typeof payload.value === 'number' } as object);
    return payload;
  };
  return { _zod: { def: { type: 'number' }, traits: TRAITS, onattach: [], run, check: run } } as never;
}

const TRAITS = new Set(['$ZodType']);
const marked = ({ _zod }: Zod4, marks: object): Zod4 => ({ _zod: { ..._zod, ...marks } }) as Zod4;

function varietyOf({ coerce, catchall, rest, keyType, partial }: Definition): Variety {
  if (catchall) return catchall._zod.def.type === 'never' ? 'strict' : 'rest';
  return coerce ? 'coerce' : rest ? 'rest' : keyType?._zod.values ? (partial ? 'partial' : 'closed') : '';
}

/** With the properties of every kind, of which a constructor reads its own. */
function definitionOf({ type, discriminator }: Definition, variety: Variety, parts: Parts<Zod4>): object {
  const { next, other, key } = parts;
  const tagged = (option: Zod4, tag: unknown): Zod4 => marked(option, { propValues: { t: new Set([tag]) } });
  const isClosed = variety === 'closed' || variety === 'partial';
  const member = adopt((name) => (name === 'a' || name === 'b' ? name : REFUSED));
  return {
    type,
    values: ['a', 0],
    entries: { A: 'a', true: 0 },
    parts: ['0'],
    shape: {
      b: next,
      a: marked(parts.optional, { optin: 'optional', optout: 'optional' }),
      c: marked(parts.defaulted, { optin: 'optional' }),
    },
    catchall:
      variety &&
      (variety === 'rest'
        ? next
        : marked(
            adopt(() => REFUSED),
            { def: { type: 'never' } },
          )),
    keyType: isClosed ? marked(member, { values: new Set('ba') }) : key,
    valueType: next,
    partial: variety === 'partial',
    element: next,
    items: variety ? [next] : [next, next],
    rest: variety && next,
    options: discriminator === undefined ? [next, other] : [tagged(parts.first, 'a'), tagged(parts.second, 0)],
    discriminator: 't',
    left: parts.left,
    right: parts.right,
    innerType: next,
    getter: () => next,
    catchValue: () => 'caught',
    defaultValue: 1,
    in: next,
    out: other,
    transform: (value: unknown) => value,
  };
}

function kindOf({ _zod: { def, traits } }: Zod4): Parameters<typeof kindAgrees>[0]['kind'] {
  const { type } = def;
  if (type === 'literal' || type === 'enum') return among('a', 0);
  if (type === 'template_literal') return among('0');
  if (type === 'prefault' || traits.has('$ZodExactOptional')) return 'default';
  return def.discriminator === undefined ? type : 'tagged';
}

export function schemaAgrees(schema: Zod4, isLeaf: boolean): boolean {
  const { constr, def, parse } = schema._zod;
  const variety = varietyOf(def);
  return passes(constr, variety, () =>
    kindAgrees<Zod4>({
      kind: kindOf(schema),
      variety,
      adopt,
      make: (parts) =>
        attemptOf(isLeaf ? parse : new constr(definitionOf(def, variety, parts) as Definition)._zod.parse),
      amend: def.type === 'number' ? (expected) => (expected === 1 / 0 ? REFUSED : expected) : undefined,
    }),
  );
}

/** Whether the schema runs all of its checks, in their order, each on what the last has left. */
export function runsChecksInTurn(schema: Zod4): boolean {
  return passes(schema._zod.constr, 'checks', () => {
    const { _zod } = withDefinition(schema, { checks: IN_TURN.steps.map(adopt) });
    Object.assign(_zod, { parse: (payload: Payload) => payload, check: ignore });
    return IN_TURN.agrees(attemptOf(_zod.run));
  });
}

export function checkAgrees({ _zod: { constr, def } }: ZodCheck, name: RuleName, subject: Subject): boolean {
  const attemptWith = (argument: unknown): Attempt => {
    const bounds = { minimum: argument, maximum: argument, length: argument, value: argument };
    const changes = name === 'regex' ? { pattern: argument } : bounds;
    return attemptOfCheck(new constr({ ...def, ...changes } as CheckDefinition));
  };
  // Some formats have a pattern only for export, or a further condition. Those would read this value.
  const onlyMatches = (): boolean => attemptWith({ test: () => true })(unreadable()) !== undefined;
  return (name !== 'regex' || passes(constr, 'pattern', onlyMatches)) && ruleAgrees(constr, name, subject, attemptWith);
}
