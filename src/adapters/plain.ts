// The other libraries as the plain engine knows them. Nothing is lowered, and an array's length rules go by their names.
import type { Check, Sized } from '../schema/checks/check.js';
import type { Adaptation, Node } from '../schema/node.js';
import { arktype, isArkType } from './arktype.js';
import { lengthRule, outlineBy, type Runnable, validateBy, worded } from './runnable.js';
import type { Action } from './valibot/definition.js';
import { isNamedAfterType, isValibot, runnableValibot } from './valibot/running.js';
import { isZod3, runnableZod3 } from './zod3/running.js';
import { checksOf, isOwnCheck } from './zod4/own.js';
import { isZod4, runnableZod4, uncompiled } from './zod4/running.js';

/** Gives nothing for a rule of another name, or with a bound such as NaN, on which the libraries differ. */
function lengthCheck(name: string, limit: unknown, message?: unknown): Check<Sized> | undefined {
  const [, side] = /^(?:(min|max)_?length|exactLength|length(?:_equals)?)$/i.exec(name) ?? [0, 'other'];
  if (side === 'other' || typeof limit !== 'number' || Number.isNaN(limit)) return undefined;
  return worded(lengthRule(side === 'max' ? 0 : limit, side === 'min' ? undefined : limit), message);
}

const all = (checks: (Check<Sized> | undefined)[]): Check<Sized>[] | undefined =>
  checks.every((check) => check !== undefined) ? checks : undefined;

const zod4 = /* @__PURE__ */ runnableZod4((array) =>
  all(
    checksOf(array).map((check) => {
      const { def } = check._zod;
      return isOwnCheck(check) ? lengthCheck(def.check, def.minimum ?? def.maximum ?? def.length) : undefined;
    }),
  ),
);

const zod3 = /* @__PURE__ */ runnableZod3(({ _def }) =>
  all(
    (['exactLength', 'minLength', 'maxLength'] as const)
      .filter((name) => _def[name])
      .map((name) => lengthCheck(name, _def[name]?.value, _def[name]?.message)),
  ),
);

function lengthsOf(action: Action): (Check<Sized> | undefined)[] {
  const { kind, type, requirement, message } = action;
  if (kind === 'metadata') return [];
  if (!isNamedAfterType(action)) return [undefined];
  if (/^(brand|flavor|readonly)$/.test(type)) return [];
  return [type === 'non_empty' ? lengthCheck('min_length', 1, message) : lengthCheck(type, requirement, message)];
}

const valibot = /* @__PURE__ */ runnableValibot({
  isOwnPipe: () => true,
  lengthsIn: ({ pipe }) => (pipe?.slice(1) ?? []).flatMap(lengthsOf),
});

/** Gives nothing for a library that we do not know. `partOf` describes another schema. */
export function adaptPlainly(schema: unknown, partOf: (schema: unknown) => Node): Adaptation | undefined {
  const adaptation = <S extends object>(library: Runnable<S>, root: S): Adaptation => ({
    ...outlineBy(library, root, partOf),
    validate: validateBy(
      library.runner(root, () => true),
      root,
      root,
    ),
  });
  if (isZod4(schema)) return adaptation(zod4, uncompiled(schema));
  if (isZod3(schema)) return adaptation(zod3, schema);
  if (isValibot(schema)) return adaptation(valibot, schema);
  return isArkType(schema) ? adaptation(arktype, schema) : undefined;
}
