import type { IssueData, PathKey } from '../../schema/issues.js';
import type { Members } from '../../schema/values.js';
import type { SchemaObject } from '../json.js';
import { custom, type Keyword, type Marks, type RuleFor, type Session, simple } from './rule.js';

function issueFor(isArray: boolean, isClosed: boolean, keys: PathKey[]): IssueData {
  if (isArray) return custom('unevaluatedItems', 'Value must not have unevaluated items', { unevaluatedItems: keys });
  if (isClosed) return { code: 'unrecognized_keys', keys: keys as string[] };
  return custom('unevaluatedProperties', `Invalid members: ${JSON.stringify(keys)}`, { unevaluatedProperties: keys });
}

/** For the members or elements that none of the `siblings` has looked at. */
export function unevaluatedKeywords(
  schema: SchemaObject,
  isArray: boolean,
  siblings: readonly Keyword[],
  ruleFor: RuleFor,
): Keyword[] {
  const part = isArray ? schema.unevaluatedItems : schema.unevaluatedProperties;
  if (part === undefined) return [];
  const rule = ruleFor(part);
  const refused = (value: unknown, session: Session): PathKey[] => {
    const marks: Marks = { session, keys: new Set(), visited: new Set(), isAll: false };
    for (const keyword of siblings) keyword.mark?.(value, marks);
    const keys = marks.isAll ? [] : Array.isArray(value) ? [...value.keys()] : Object.keys(value as Members);
    return keys.filter((key) => !marks.keys.has(key) && !rule.passesPart((value as Members)[key], session));
  };
  const keyword = simple<unknown>(
    (value, session) => refused(value, session).length === 0,
    (value, session) => issueFor(isArray, part === false, refused(value, session)),
  );
  const mark = (_value: unknown, marks: Marks): void => {
    marks.isAll = true;
  };
  return [{ ...keyword, mark }];
}
