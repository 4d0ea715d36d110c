// Recognises Zod 4's own schemas and checks. Each constructor that had a part in one has left its name there.
import { isAsMade, sourceOf } from '../functions.js';
import { type Run, withDefinition, type Zod4, type ZodCheck } from './definition.js';

/** Without their prefixes. As a pattern, this would take longer to compile than a short stream takes to read. */
const OWN_NAMES =
  ' Type String Number BigInt Boolean Date Null Any Unknown Never Undefined Literal Enum TemplateLiteral Object ObjectJIT Record Tuple Array Union DiscriminatedUnion Xor Intersection Optional ExactOptional NonOptional Nullable Default Prefault Catch Readonly Lazy Pipe Codec Preprocess Transform Custom InstanceOf' +
  ' StringFormat NumberFormat BigIntFormat Base64 Base64URL CIDRv4 CIDRv6 IPv4 IPv6 CUID CUID2 CreditCard E164 Email Emoji GUID UUID IBAN ISODate ISODateTime ISODuration ISOTime JWT KSUID MAC NanoID ULID URL XID' +
  ' Check CheckLessThan CheckGreaterThan CheckMultipleOf CheckStringFormat CheckNumberFormat CheckBigIntFormat CheckMinLength CheckMaxLength CheckLengthEquals CheckRegex CheckLowerCase CheckUpperCase CheckIncludes CheckStartsWith CheckEndsWith CheckOverwrite ';

const isOwnName = (name: string): boolean => OWN_NAMES.includes(` ${/^[$_]?Zod(?:Mini)?(\w+)$/.exec(name)?.[1]} `);

const ownMakers = new WeakMap<object, boolean>();

export function hasOwnMaker({ _zod: { constr, traits } }: Zod4 | ZodCheck): boolean {
  if (!constr) return false;
  if (!ownMakers.has(constr)) ownMakers.set(constr, [...traits].every(isOwnName));
  return ownMakers.get(constr) === true;
}

/** Only the parsers that Zod has generated say whether they are definite. One from `z.withParser` is the user's. */
export const isCompiled = ({ _zod: { bag } }: Zod4): boolean => typeof bag.validator?.definite === 'boolean';

function runOf(schema: Zod4): Run {
  const { run, bag } = schema._zod;
  return (isCompiled(schema) || !bag.fallbackRun ? run.__originalRun : undefined) ?? run;
}

export function isOwnSchema(schema: Zod4): boolean {
  const { constr, def, parse, version } = schema._zod;
  if (version?.major !== 4 || !hasOwnMaker(schema)) return false;
  return isAsMade(constr, [parse, runOf(schema)], () => {
    const fresh = withDefinition(schema, {});
    const code = [fresh._zod.parse, runOf(fresh)];
    // A container sheds a guard against cycles when it is first used. This value reaches none of its parts.
    if (sourceOf(parse) !== sourceOf(code[0]) && 'object record array tuple'.includes(def.type))
      fresh._zod.parse({ value: undefined, issues: [] }, {});
    return [...code, fresh._zod.parse];
  });
}

export function isOwnCheck(check: ZodCheck): boolean {
  const { constr, def, check: run } = check._zod;
  if (!hasOwnMaker(check)) return false;
  return isAsMade(constr, def.when ? [run, def.when] : [run], () => {
    const { _zod } = new constr({ ...def, when: undefined });
    return [_zod.check, _zod.def.when];
  });
}

const IDLE = /^\(\)\s*=>\s*\{\s*\}$/;

const doesSomething = ({ _zod: { def, check } }: ZodCheck): boolean =>
  (def.check !== 'describe' && def.check !== 'meta') || !IDLE.test(sourceOf(check));

/** A format is a schema and its own first check. Those that only hold a description are left out. */
export function checksOf(schema: Zod4): ZodCheck[] {
  const { traits, def } = schema._zod;
  const checks = def.checks?.filter(doesSomething) ?? [];
  return traits.has('$ZodCheck') ? [schema as unknown as ZodCheck, ...checks] : checks;
}
