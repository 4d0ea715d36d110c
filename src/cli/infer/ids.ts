/** Numbers, UUIDs, hashes, dates, times, e-mail addresses, and a prefix with a number, as in `u17` or `cus_9aF2`. */
export const LOOKS_LIKE_ID =
  /^([\d.:TZ -]+|[\da-f-]{16,}|\S+@\S+|[a-z]{1,8}[-_:]?\d+|[a-z]{1,8}_(?=[a-z]*\d)[a-z\d]{8,})$/i;
