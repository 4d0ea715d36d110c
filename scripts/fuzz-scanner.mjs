// The scanner's fuzz test, for as long as asked. Build first.
import { fuzzScanner } from '../test/scan/fuzz.mjs';

const ROUND = 1_000_000;
const [count, firstSeed] = [process.argv[2] ?? '100000000', process.argv[3] ?? '1'].map(Number);
if (!Number.isInteger(count) || !Number.isInteger(firstSeed)) {
  console.error('Usage: node scripts/fuzz-scanner.mjs [INPUTS] [SEED]');
  process.exit(2);
}

// Most inputs make `JSON.parse` throw, and stack traces would be most of the time.
Error.stackTraceLimit = 0;
const totals = { valid: 0, broken: 0, full: 0, guessed: 0, checked: 0, copied: 0 };
for (let done = 0; done < count; done += ROUND) {
  const size = Math.min(ROUND, count - done);
  const seen = await fuzzScanner((name) => import(`../build/scan/${name}.js`), firstSeed + done / ROUND, size);
  for (const outcome of Object.keys(totals)) totals[outcome] += seen[outcome];
  console.log(
    `${done + size} inputs: ${totals.valid} passed, ${totals.broken} refused, ${totals.full} filled the tape; ` +
      `${totals.guessed} wholly guessed, ${totals.checked} passed by rules, ${totals.copied} as copies`,
  );
}
