/** Numbers, UUIDs, hashes, dates, times, e-mail addresses, and a prefix with a number, as in `u17` or `cus_9aF2`. */
export const LOOKS_LIKE_ID =
  /^([\d.:TZ -]+|[\da-f-]{16,}|\S+@\S+|[a-z]{1,8}[-_:]?\d+|[a-z]{1,8}_(?=[a-z]*\d)[a-z\d]{8,})$/i;

const WHOLE =
  /(^| )([ugp]?id|pk|count|cnt|year|yr)s?$|^(id|count|year|n|num|number of) |^(index|idx|seq|sequence)$|\w (no|nr|num|number)$/;
const DERIVED = /(^| )(per|avg|average|mean|median|rate|ratio|pct|percent)( |$)/;

/** Whether a key, in any case, names an id, a count or a year: `userID`, `n_rows`, `Year`, and not `miles_per_year`. */
export function namesWholeNumber(key: string): boolean {
  const words = key
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase();
  // A length of time, as in `age_years`, can have a fraction.
  return WHOLE.test(words) && !DERIVED.test(words) && !/ (years|yrs)$/.test(words);
}
