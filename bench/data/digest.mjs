import { createHash } from 'node:crypto';
import * as z from 'zod';

/**
 * Counts items and hashes the schema's fields of the valid ones. Zod's output is the common form, because
 * contenders differ in whether they drop unknown members and in the order of keys.
 */
export function createDigest(workload) {
  const schema = z.compile(workload.schema(z));
  const hash = createHash('sha1');
  let items = 0;
  let valid = 0;
  return {
    add(item) {
      items++;
      const result = schema.safeParse(item);
      if (!result.success) return;
      valid++;
      hash.update(`${JSON.stringify(result.data)}\n`);
    },
    finish: () => ({ items, valid, digest: hash.digest('hex') }),
  };
}
