import type { Annotations, Primitive } from '../issues.js';
import { NODE } from './marks.js';
import { annotationsOf, type SchemaParams } from './params.js';
import { ValSchema } from './schema.js';

export class ValLiteral<T extends Primitive> extends ValSchema<T, T> {
  declare readonly value: T;
}

export class ValEnum<T extends readonly string[]> extends ValSchema<T[number], T[number]> {
  declare readonly options: T;
  declare readonly enum: { [Member in T[number]]: Member };

  get Enum(): this['enum'] {
    return this.enum;
  }

  get Values(): this['enum'] {
    return this.enum;
  }

  #subset<Members extends readonly string[]>(members: Members, params: SchemaParams | undefined): ValEnum<Members> {
    const { errorMap, description } = this[NODE];
    return enumOf(members, params ? annotationsOf(params) : { errorMap, description });
  }

  extract<const Kept extends readonly T[number][]>(kept: Kept, params?: SchemaParams): ValEnum<Kept> {
    return this.#subset(kept, params);
  }

  exclude<const Dropped extends readonly T[number][]>(
    dropped: Dropped,
    params?: SchemaParams,
  ): ValEnum<Exclude<T[number], Dropped[number]>[]> {
    const kept = this.options.filter((member) => !dropped.includes(member));
    return this.#subset(kept as Exclude<T[number], Dropped[number]>[], params);
  }
}

export function enumOf<T extends readonly string[]>(options: T, annotations?: Annotations): ValEnum<T> {
  if (!Array.isArray(options) || options.some((member) => typeof member !== 'string')) {
    throw new TypeError('v.enum takes an array of strings; for a TypeScript enum or an object, use v.nativeEnum');
  }
  const members = Object.fromEntries(options.map((member) => [member, member]));
  return new ValEnum({ kind: 'enum', values: [...options], native: false, ...annotations }, { options, enum: members });
}

export type EnumLike = { readonly [name: string]: string | number };

export class ValNativeEnum<T extends EnumLike> extends ValSchema<T[keyof T], T[keyof T]> {
  declare readonly enum: T;
}

export function nativeEnumOf<T extends EnumLike>(members: T, annotations: Annotations): ValNativeEnum<T> {
  // TypeScript also stores a numeric member the other way round, from its number to its name.
  const values = Object.values(members).filter((value) => typeof members[value] !== 'number');
  return new ValNativeEnum({ kind: 'enum', values, native: true, ...annotations }, { enum: members });
}
