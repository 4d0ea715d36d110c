// Counts the errors of each service in an NDJSON log, plain or gzipped: node log-scan.mjs app.log.gz
import { v } from 'jsonweir';
import { openFile } from 'jsonweir/node';

// Members that the schema leaves out are checked as JSON but never built, so name only what you need.
const Entry = v.object({ level: v.enum(['debug', 'info', 'warn', 'error']), service: v.string() });

// Logs hold banners and stack traces too. `errors` keeps the first few of those, and `stats` counts them all.
const entries = v.streamLines(Entry, openFile(process.argv[2]), { onError: 'collect', maxCollected: 3 });

const counts = new Map();
for await (const { level, service } of entries) {
  if (level === 'error') counts.set(service, (counts.get(service) ?? 0) + 1);
}

for (const [service, count] of [...counts].sort((a, b) => b[1] - a[1])) console.log(`${count}\t${service}`);
console.log(`${entries.stats.valid} entries, ${entries.stats.invalid} other lines`);
for (const { line, error } of entries.errors) console.error(`line ${line}: ${error.firstError.message}`);
