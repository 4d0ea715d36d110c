import type { IssueData } from '../../schema/issues.js';
import { childAt, isInheritedName, type Members } from '../../schema/values.js';
import type { JsonSchema, SchemaObject } from '../json.js';
import { compilePattern } from '../patterns.js';
import { typesOf } from '../shapes.js';
import { custom, type Keyword, type Rule, type RuleFor, type Session, simple } from './rule.js';
import { sizeBounds } from './values.js';

type MemberKeyword = Keyword<Members>;

/** Beyond so many properties it is quicker to go through an object's own keys. */
const FEW_PROPERTIES = 12;

function has(value: Members, key: string): boolean {
  return Object.hasOwn(value, key) || (key in value && !isInheritedName(key));
}

function requiredKeyword(schema: SchemaObject, keys: readonly string[], message?: string): MemberKeyword {
  const expected = keys.map(
    (key) => typesOf(childAt(schema.properties, key) as JsonSchema | undefined)?.join(' | ') ?? 'any',
  );
  return {
    passes: (value) => {
      for (const key of keys) if (!has(value, key)) return false;
      return true;
    },
    explain: (value, place, explanation) => {
      for (const [index, key] of keys.entries()) {
        if (has(value, key)) continue;
        const issue: IssueData = { code: 'invalid_type', expected: expected[index], received: 'undefined' };
        if (message) issue.message = message;
        explanation.add(place, issue, key);
      }
    },
  };
}

function propertiesKeyword(schema: SchemaObject, ruleFor: RuleFor): MemberKeyword {
  const required = new Set((schema.required ?? []) as string[]);
  const fields = Object.entries(schema.properties as SchemaObject).map(([key, part]) => ({
    key,
    rule: ruleFor(part),
    isInherited: isInheritedName(key),
  }));
  const byKey = new Map(fields.map((field) => [field.key, field]));
  // In a value that was not parsed, an optional member may be there as `undefined`.
  const applies = (value: Members, member: unknown, { key, isInherited }: (typeof fields)[number]): boolean =>
    member === undefined ? required.has(key) && has(value, key) : !isInherited || Object.hasOwn(value, key);
  const passesField = (value: Members, field: (typeof fields)[number], session: Session): boolean => {
    const member = value[field.key];
    return !applies(value, member, field) || field.rule.passesPart(member, session);
  };
  return {
    passes: (value, session) => {
      if (fields.length <= FEW_PROPERTIES || Object.getPrototypeOf(value) !== Object.prototype) {
        for (const field of fields) if (!passesField(value, field, session)) return false;
        return true;
      }
      for (const key in value) {
        const field = byKey.get(key);
        if (field && !passesField(value, field, session)) return false;
      }
      return true;
    },
    explain: (value, place, explanation) => {
      for (const field of fields) {
        const member = value[field.key];
        if (applies(value, member, field)) field.rule.checkPart(member, place, field.key, explanation);
      }
    },
    mark: (value, marks) => {
      for (const key of Object.keys(value)) if (byKey.has(key)) marks.keys.add(key);
    },
  };
}

/** Applies `rule` to the members whose keys pass `isMeant`. */
function membersKeyword(rule: Rule, isMeant: (key: string) => boolean): MemberKeyword {
  return {
    passes: (value, session) => {
      for (const key of Object.keys(value)) if (isMeant(key) && !rule.passesPart(value[key], session)) return false;
      return true;
    },
    explain: (value, place, explanation) => {
      for (const key of Object.keys(value)) if (isMeant(key)) rule.checkPart(value[key], place, key, explanation);
    },
    mark: (value, marks) => {
      for (const key of Object.keys(value)) if (isMeant(key)) marks.keys.add(key);
    },
  };
}

function additionalKeyword(schema: SchemaObject, ruleFor: RuleFor): MemberKeyword {
  const named = new Set(Object.keys(schema.properties ?? {}));
  const patterns = Object.keys(schema.patternProperties ?? {}).map(compilePattern);
  const isAdditional = (key: string): boolean => !named.has(key) && !patterns.some((pattern) => pattern.test(key));
  const members = membersKeyword(ruleFor(schema.additionalProperties), isAdditional);
  if (schema.additionalProperties !== false) return members;
  const issue = (value: Members): IssueData => ({
    code: 'unrecognized_keys',
    keys: Object.keys(value).filter(isAdditional),
  });
  return { ...members, ...simple(members.passes, issue) };
}

function dependentKeywords(schema: SchemaObject, ruleFor: RuleFor): MemberKeyword[] {
  const entries = [schema.dependencies, schema.dependentRequired, schema.dependentSchemas].flatMap((members) =>
    Object.entries(members ?? {}),
  );
  return entries.map(([key, demand]): MemberKeyword => {
    const rule = Array.isArray(demand) ? undefined : ruleFor(demand);
    const inner = rule ?? requiredKeyword(schema, demand as string[], `Required with ${JSON.stringify(key)}`);
    const passes: MemberKeyword['passes'] = (value, session) => !has(value, key) || inner.passes(value, session);
    return {
      passes,
      explain: (value, place, explanation) =>
        passes(value, explanation.session) || inner.explain(value, place, explanation),
      mark: (value, marks) => has(value, key) && rule?.mark(value, marks),
    };
  });
}

function namesKeyword(rule: Rule): MemberKeyword {
  return simple(
    (value, session) => Object.keys(value).every((key) => rule.passes(key, session)),
    (value, session) => {
      const propertyNames = Object.keys(value).filter((key) => !rule.passes(key, session));
      return custom('propertyNames', `Invalid key(s) in object: ${JSON.stringify(propertyNames)}`, { propertyNames });
    },
  );
}

export function objectKeywords(schema: SchemaObject, ruleFor: RuleFor): MemberKeyword[] {
  const byPattern = Object.entries(schema.patternProperties ?? {}).map(([source, part]) => {
    const pattern = compilePattern(source);
    return membersKeyword(ruleFor(part), (key) => pattern.test(key));
  });
  return [
    ...('required' in schema ? [requiredKeyword(schema, schema.required as string[])] : []),
    ...('additionalProperties' in schema ? [additionalKeyword(schema, ruleFor)] : []),
    ...dependentKeywords(schema, ruleFor),
    ...byPattern,
    ...('properties' in schema ? [propertiesKeyword(schema, ruleFor)] : []),
    ...('propertyNames' in schema ? [namesKeyword(ruleFor(schema.propertyNames))] : []),
    ...sizeBounds<Members>('object', schema.minProperties, schema.maxProperties, (value) => Object.keys(value).length),
  ];
}
