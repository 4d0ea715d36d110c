// Recognises Zod 3's own classes. A user's class often borrows a `typeName`, so that other tools understand it.
import { sourceOf } from '../functions.js';
import type { Zod3 } from './definition.js';

/** What only Zod's own class of that name has, for when a minifier has taken the names. */
const MARKS: Record<string, string | undefined> = {
  ZodString: '_addCheck',
  ZodNumber: '_addCheck',
  ZodBigInt: '_addCheck',
  ZodDate: '_addCheck',
  ZodAny: '_any',
  ZodUnknown: '_unknown',
  ZodObject: '_getCached',
  ZodArray: 'nonempty',
  ZodEnum: 'extract',
  ZodEffects: 'sourceType',
};

type Class = { name: string };

function isOwnClass(Class: Class, schema: Zod3): boolean {
  const { _def, _parse } = schema;
  const Base = Object.getPrototypeOf(Class);
  const source = sourceOf(Class);
  return (
    // Each of Zod's classes extends `ZodType` itself.
    Object.getPrototypeOf(Base) === Function.prototype &&
    (!Base.name.includes('ZodType') || Class.name.replace(/[^a-z]/gi, '') === _def.typeName) &&
    (Object.hasOwn(Class, 'create') || _def.typeName === 'ZodBranded') &&
    (MARKS[_def.typeName] ?? '_parse') in schema &&
    // A method that has been patched in is no part of its class's text.
    (!source.startsWith('class') || source.includes(sourceOf(_parse)))
  );
}

const ownParsers = new WeakMap<object, string>();

/** A subclass that only adds helpers parses as its parent does. Zod's inner methods begin with an underscore. */
function overrides(holder: object): boolean {
  return Object.getOwnPropertyNames(holder).some(
    (name) => name[0] === '_' && typeof Reflect.get(holder, name) === 'function',
  );
}

/** The prototype whose methods parse for the schema, or the schema itself. */
export function holderOf(schema: Zod3): object {
  let holder: object = schema;
  while (!overrides(holder)) holder = Object.getPrototypeOf(holder);
  return holder;
}

export function isOwn(schema: Zod3): boolean {
  const { _parse, _def } = schema;
  const holder = holderOf(schema);
  if (holder === schema || !Object.hasOwn(holder, '_parse')) return false;
  if (!ownParsers.has(_parse) && isOwnClass(holder.constructor, schema)) ownParsers.set(_parse, _def.typeName);
  return ownParsers.get(_parse) === _def.typeName;
}
