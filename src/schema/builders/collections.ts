import type { Message } from '../checks/check.js';
import { sizeCheck, withSizeCheck } from '../checks/size.js';
import type { Annotations } from '../issues.js';
import type { Node } from '../node.js';
import { NODE } from './marks.js';
import { nodeOf } from './params.js';
import { nodesOf, ValSchema } from './schema.js';
import type { AnySchema, Brand, Input, Output, Side, TypeOf } from './types.js';

export type Items = readonly AnySchema[];

type Each<T extends Items, Which extends Side> = {
  -readonly [Index in keyof T]: T[Index] extends AnySchema ? TypeOf<T[Index], Which> : never;
};

type TupleType<T extends Items, Rest extends AnySchema | null, Which extends Side> = Rest extends AnySchema
  ? [...Each<T, Which>, ...TypeOf<Rest, Which>[]]
  : Each<T, Which>;

export class ValTuple<T extends Items, Rest extends AnySchema | null = null> extends ValSchema<
  TupleType<T, Rest, 'input'>,
  TupleType<T, Rest, 'output'>
> {
  declare readonly items: T;

  rest<S extends AnySchema>(rest: S): ValTuple<T, S> {
    return this.with({ rest: nodeOf(rest) });
  }
}

export function tupleOf<T extends Items>(items: T, annotations?: Annotations): ValTuple<T> {
  return new ValTuple({ kind: 'tuple', items: nodesOf(items, 'v.tuple'), ...annotations }, { items });
}

/** A closed set of keys need not be complete. */
type RecordType<Key, Value> = [Key] extends [PropertyKey]
  ? string extends Key
    ? Record<Key, Value>
    : number extends Key
      ? Record<Key, Value>
      : [Key] extends [Brand<never>]
        ? Record<Key, Value>
        : Partial<Record<Key, Value>>
  : Record<string, Value>;

export class ValRecord<Key extends AnySchema, Value extends AnySchema> extends ValSchema<
  RecordType<Input<Key>, Input<Value>>,
  RecordType<Output<Key>, Output<Value>>
> {
  declare readonly keySchema: Key;
  declare readonly valueSchema: Value;

  get element(): Value {
    return this.valueSchema;
  }
}

export class ValMap<Key extends AnySchema, Value extends AnySchema> extends ValSchema<
  Map<Input<Key>, Input<Value>>,
  Map<Output<Key>, Output<Value>>
> {
  declare readonly keySchema: Key;
  declare readonly valueSchema: Value;
}

export class ValSet<S extends AnySchema> extends ValSchema<Set<Input<S>>, Set<Output<S>>> {
  #size(rule: 'min' | 'max', limit: number, message: Message): this {
    const { checks } = this[NODE] as Node<'set'>;
    return this.with({ checks: withSizeCheck(checks, sizeCheck('set', rule, limit, message)) });
  }

  min(size: number, message?: Message): this {
    return this.#size('min', size, message);
  }

  max(size: number, message?: Message): this {
    return this.#size('max', size, message);
  }

  size(size: number, message?: Message): this {
    return this.min(size, message).max(size, message);
  }

  nonempty(message?: Message): this {
    return this.min(1, message);
  }
}
