// Wrong types, and right types that break a bound, a pattern or an enum. `undefined` removes a member.
const REPLACEMENTS = [undefined, null, true, '', 'x'.repeat(300), -1, 0.5, 1e9, [], {}];

/** A copy with one value replaced, at any depth. It stays valid where the schema allows the new value. */
export function damaged(value, random) {
  const copy = structuredClone(value);
  const key = random.pick(Object.keys(copy));
  const member = copy[key];
  const hasMembers = typeof member === 'object' && member !== null && Object.keys(member).length > 0;
  copy[key] = hasMembers && random.chance(0.8) ? damaged(member, random) : random.pick(REPLACEMENTS);
  return copy;
}
