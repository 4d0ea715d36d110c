import type { Field } from '../../schema/node.js';
import type { Reading } from '../library.js';
import { doubtIfMissing, hasInheritedKey, ODD_KEYS, objectOf, oddKeysOf, recordOf } from '../nodes.js';
import { fieldFor, unfinished } from '../readings.js';
import { objectWith, type Payload, tryOn, withDefinition, withParse, type Zod4 } from './definition.js';
import { objectFinisher } from './finishers.js';
import { hasTextKeys, requiredKeysOf } from './running.js';

const PASSING = { _zod: { def: {}, run: (payload: Payload) => payload } } as unknown as Zod4;

export function readObject(schema: Zod4): Reading<Zod4> | undefined {
  const { shape, catchall } = schema._zod.def;
  if (hasInheritedKey(shape)) return undefined;
  const keys = Object.keys(shape);
  const gaps = keys.map(() => ({}));
  const others = catchall && catchall._zod.def.type !== 'never' ? [catchall] : [];
  return {
    parts: [...Object.values(shape), ...others],
    fields: Object.values(shape),
    missing: 'refused',
    mustBePure: others,
    signature: String(keys),
    node: (parts) => {
      const fields = keys.map(
        (key, index): Field =>
          fieldFor(key, parts[index], gaps[index], () => tryOn(objectWith(schema, key, shape[key]), {})?.value),
      );
      const extras = others.length > 0 ? parts[keys.length].node : catchall ? 'strict' : 'strip';
      const tryExtra = (input: object): unknown => {
        const changes = { shape: {}, checks: [], catchall: extras === 'strict' ? catchall : PASSING };
        return tryOn(withDefinition(schema, changes), input)?.value;
      };
      return objectOf(fields, extras, catchall ? oddKeysOf(schema._zod.constr, extras === 'strict', tryExtra) : []);
    },
    rebuild: (rests, parts) => withParse(schema, objectFinisher(schema, unfinished(keys, gaps, rests, parts))),
  };
}

export function readRecord(schema: Zod4): Reading<Zod4> {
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
