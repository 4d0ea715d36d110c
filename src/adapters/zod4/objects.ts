import { handled, once } from '../../schema/values.js';
import type { SchemaReading } from '../library.js';
import { doubtIfMissing, ODD_KEYS, objectOf, recordOf } from '../nodes.js';
import { fieldByTrial, objectReading } from '../objects.js';
import { hasOnlyKeys } from '../runnable.js';
import {
  type Context,
  Fresh,
  objectWith,
  type Payload,
  tryOn,
  withDefinition,
  withParse,
  type Zod4,
} from './definition.js';
import { finishObject } from './finishers.js';
import { isOwnSchema } from './own.js';
import { noted, watched } from './promises.js';
import { hasTextKeys, requiredKeysOf } from './running.js';
import { schemaAgrees } from './specimens.js';

const PASSING = { _zod: { def: {}, run: (payload: Payload) => payload } } as unknown as Zod4;

/** Runs a schema on a missing value, and says whether that passed. A union would spend most of its time wording issues. */
function callerOf(schema: Zod4): (context: Context) => boolean {
  const { def } = schema._zod;
  const isPlainUnion = def.type === 'union' && hasOnlyKeys(def, ['type', 'options', 'error']);
  if (isPlainUnion && isOwnSchema(schema) && schemaAgrees(schema, false)) {
    const callers = def.options.map(callerOf);
    return (context) => callers.some((call) => call(context));
  }
  const { _zod } = watched(schema);
  return (context) => {
    const result = handled(noted(_zod.run(new Fresh(undefined), context), context));
    return !(result instanceof Promise) && result.issues.length === 0;
  };
}

export function readObject(schema: Zod4): SchemaReading<Zod4> | undefined {
  const { shape, catchall } = schema._zod.def;
  const isStrict = catchall?._zod.def.type === 'never';
  return objectReading({
    shape,
    others: isStrict ? undefined : catchall,
    extras: isStrict ? 'strict' : 'strip',
    maker: schema._zod.constr,
    tryExtra: (input) =>
      tryOn(withDefinition(schema, { shape: {}, checks: [], catchall: isStrict ? catchall : PASSING }), input)?.value,
    field: (key, part) => fieldByTrial(key, part, () => tryOn(objectWith(schema, key, shape[key]), {})?.value),
    callerOf: (field) => {
      const caller = once(() => callerOf(field));
      return (context: Context) => caller()(context);
    },
    finisher: (keys, fields) => withParse(schema, finishObject(schema, keys, fields)),
  });
}

export function readRecord(schema: Zod4): SchemaReading<Zod4> {
  const { keyType, valueType } = schema._zod.def;
  const required = requiredKeysOf(schema)?.map(String);
  return {
    parts: [keyType, valueType],
    missing: 'refused',
    key: keyType,
    isOutline:
      !hasTextKeys(schema) ||
      required?.some((key) => key in Object.prototype || keyType._zod.def.checks?.length) === true,
    node: ([key, value]) =>
      required
        ? objectOf(
            required.map((name) => [name, doubtIfMissing(value.node)]),
            'strict',
            ODD_KEYS,
          )
        : recordOf(key.node, value.node),
    rebuild: ([key, value]) => withDefinition(schema, { keyType: key, valueType: value }),
  };
}
