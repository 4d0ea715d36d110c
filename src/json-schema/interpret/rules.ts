// Makes the rule of a linked schema. The order of the keywords here is the order of the issues.
import type { JsonSchema, SchemaObject } from '../json.js';
import { isReferredTo } from '../linker.js';
import { behindReferences } from '../shapes.js';
import { arrayKeywords } from './arrays.js';
import { Choice } from './choices.js';
import { objectKeywords } from './objects.js';
import { beyondDoubt } from './overflow.js';
import { custom, type Keyword, Rule, type RuleFor, simple, type ValueKind } from './rule.js';
import { unevaluatedKeywords } from './unevaluated.js';
import { memberKeywords, NO_VALUE, numberKeywords, stringKeywords, typeKeywords } from './values.js';

const BY_KIND: Record<ValueKind, (schema: SchemaObject, ruleFor: RuleFor) => Keyword<never>[]> = {
  string: stringKeywords,
  number: numberKeywords,
  array: arrayKeywords,
  object: objectKeywords,
  other: () => [],
};

function conjunct(rule: Rule): Keyword {
  return {
    passes: (value, session) => rule.passes(value, session),
    explain: (value, place, explanation) => rule.check(value, place, explanation),
    mark: (value, marks) => rule.mark(value, marks),
  };
}

function condition(schema: SchemaObject): Keyword {
  const [test, whenTrue, whenFalse] = [schema.if, schema.then ?? true, schema.else ?? true].map(ruleFor);
  return {
    passes: (value, session) => (test.passes(value, session) ? whenTrue : whenFalse).passes(value, session),
    explain: (value, place, explanation) =>
      (test.passes(value, explanation.session) ? whenTrue : whenFalse).check(value, place, explanation),
    mark: (value, marks) => {
      for (const rule of test.passes(value, marks.session) ? [test, whenTrue] : [whenFalse]) rule.mark(value, marks);
    },
  };
}

function negation(rule: Rule): Keyword {
  return simple(
    (value, session) => !rule.passes(value, session),
    () => custom('not', 'Must not match the schema under "not"'),
  );
}

function keywordsOf(schema: SchemaObject, kind: ValueKind): Keyword[] {
  const choice = (keyword: 'anyOf' | 'oneOf'): Keyword =>
    new Choice(keyword, schema[keyword] as JsonSchema[], kind, ruleFor);
  const keywords = [
    ...typeKeywords(schema, kind),
    ...(BY_KIND[kind](schema, ruleFor) as Keyword[]),
    ...memberKeywords(schema),
    ...('if' in schema ? [beyondDoubt(condition(schema))] : []),
    ...('not' in schema ? [beyondDoubt(negation(ruleFor(schema.not)))] : []),
    ...((schema.allOf ?? []) as JsonSchema[]).map((part) => conjunct(ruleFor(part))),
    ...('anyOf' in schema ? [choice('anyOf')] : []),
    ...('oneOf' in schema ? [beyondDoubt(choice('oneOf'))] : []),
  ];
  if (kind !== 'array' && kind !== 'object') return keywords;
  return [...keywords, ...unevaluatedKeywords(schema, kind === 'array', keywords, ruleFor)];
}

const ANY = new Rule(() => [], false);
const NONE = new Rule(() => [NO_VALUE], false);
const rules = new WeakMap<SchemaObject, Rule>();

/** Has `schema` pass the objects that `isValid` knows it would. It must come before the schema's first use. */
export function takeOnTrust(schema: SchemaObject, isValid: (value: unknown) => boolean): void {
  const keywordsFor = (kind: ValueKind): Keyword[] => {
    const keywords = keywordsOf(schema, kind);
    const passes: Keyword['passes'] = (value, session) => {
      if (isValid(value)) return true;
      for (let index = 0; index < keywords.length; index++) if (!keywords[index].passes(value, session)) return false;
      return true;
    };
    const explain: Keyword['explain'] = (value, place, explanation) => {
      for (const keyword of keywords) if (!explanation.isFull) keyword.explain(value, place, explanation);
    };
    return [{ passes, explain }];
  };
  rules.set(schema, new Rule(keywordsFor, isReferredTo(schema)));
}

export function ruleFor(given: unknown): Rule {
  const schema = behindReferences(given as JsonSchema);
  if (typeof schema === 'boolean') return schema ? ANY : NONE;
  const rule = rules.get(schema) ?? new Rule((kind) => keywordsOf(schema, kind), isReferredTo(schema));
  rules.set(schema, rule);
  return rule;
}
