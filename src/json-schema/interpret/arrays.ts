import { REPEATED_ELEMENT } from '../../schema/messages.js';
import type { SchemaObject } from '../json.js';
import { CONTAINS_UNSEEN } from '../normalize.js';
import { beyondDoubt } from './overflow.js';
import { custom, type Keyword, type Rule, type RuleFor, type Session, simple } from './rule.js';
import { sizeBounds } from './values.js';

type ArrayKeyword = Keyword<unknown[]>;

/** Applies `ruleAt` to the elements from `start` up to `end`. */
function elementsKeyword(ruleAt: (index: number) => Rule, start: number, end: number): ArrayKeyword {
  return {
    passes: (value, session) => {
      const last = Math.min(end, value.length);
      for (let index = start; index < last; index++) if (!ruleAt(index).passesPart(value[index], session)) return false;
      return true;
    },
    explain: (value, place, explanation) => {
      const last = Math.min(end, value.length);
      for (let index = start; index < last && !explanation.isFull; index++)
        ruleAt(index).checkPart(value[index], place, index, explanation);
    },
    mark: (_value, marks) => {
      marks.isAll ||= end === Number.POSITIVE_INFINITY;
      for (let index = 0; index < end && !marks.isAll; index++) marks.keys.add(index);
    },
  };
}

function containsKeyword(schema: SchemaObject, rule: Rule): ArrayKeyword {
  const { minContains = 1, maxContains } = schema as { minContains?: number; maxContains?: number };
  const enough = maxContains === undefined ? minContains : maxContains + 1;
  const count = (value: unknown[], session: Session): number => {
    let matches = 0;
    for (let index = 0; index < value.length && matches < enough; index++)
      if (rule.passesPart(value[index], session)) matches++;
    return matches;
  };
  const items = (limit: number): string => `${limit} valid item${limit === 1 ? '' : 's'}`;
  const counting = simple<unknown[]>(
    (value, session) => {
      const matches = count(value, session);
      return matches >= minContains && matches <= (maxContains ?? matches);
    },
    (value, session) =>
      maxContains !== undefined && count(value, session) > maxContains
        ? custom('contains', `Value must contain at most ${items(maxContains)}`, { minContains, maxContains })
        : custom('contains', `Value must contain at least ${items(minContains)}`, { minContains }),
  );
  const keyword = maxContains === undefined ? counting : beyondDoubt(counting);
  if (schema[CONTAINS_UNSEEN]) return keyword;
  return {
    ...keyword,
    mark: (value, { keys, session }) => {
      for (let index = 0; index < value.length; index++) if (rule.passesPart(value[index], session)) keys.add(index);
    },
  };
}

/** The indexes of up to `most` elements that equal an earlier one. */
function repeatsIn(value: unknown[], session: Session, most: number): number[] {
  const seen = new Set<number>();
  const repeats: number[] = [];
  session.steps += value.length;
  for (let index = 0; index < value.length && repeats.length < most; index++) {
    const identity = session.identities.of(value[index], session.depth);
    if (seen.has(identity)) repeats.push(index);
    else seen.add(identity);
  }
  return repeats;
}

const UNIQUE = simple<unknown[]>(
  (value, session) => value.length < 2 || repeatsIn(value, session, 1).length === 0,
  (value, session) =>
    custom('uniqueItems', REPEATED_ELEMENT, { duplicateItems: repeatsIn(value, session, value.length) }),
);

export function arrayKeywords(schema: SchemaObject, ruleFor: RuleFor): ArrayKeyword[] {
  const prefix = ((schema.prefixItems ?? []) as unknown[]).map(ruleFor);
  const others = 'items' in schema && ruleFor(schema.items);
  return [
    ...('contains' in schema ? [containsKeyword(schema, ruleFor(schema.contains))] : []),
    ...(others ? [elementsKeyword(() => others, prefix.length, Number.POSITIVE_INFINITY)] : []),
    ...sizeBounds<unknown[]>('array', schema.minItems, schema.maxItems, ({ length }) => length),
    ...(prefix.length > 0 ? [elementsKeyword((index) => prefix[index], 0, prefix.length)] : []),
    ...(schema.uniqueItems ? [UNIQUE] : []),
  ];
}
