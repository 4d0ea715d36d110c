// Streams a small NDJSON file, prints what passed, and says where the rest is wrong.
import { createReadStream } from 'node:fs';
import { v } from 'jsonweir';
import User from './user.schema.mjs';

const file = createReadStream(new URL('users.ndjson', import.meta.url));
const users = v.streamLines(User, file, { onError: 'collect' });

for await (const user of users) console.log(`ok       ${user.id} ${user.name} <${user.email}>`);

for (const { line, error } of users.errors) {
  for (const { path, message } of error.issues) {
    console.log(`invalid  line ${line}: ${path.join('.') || '(item)'}: ${message}`);
  }
}

const { items, valid, invalid } = users.stats;
console.log(`${items} items: ${valid} valid, ${invalid} invalid`);
