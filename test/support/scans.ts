import { Report, Task } from '../../src/scan/layout.js';
import { sharedScanner } from '../../src/scan/scanner.js';

/** Runs `body`, and tells what the scanner did meanwhile: the items of each task, and the keys that it failed to guess. */
export async function watchingScans(body) {
  const scanner = sharedScanner();
  const { routines } = scanner;
  const seen = { noted: 0, checked: 0, copied: 0, misses: 0 };
  const names = { [Task.Note]: 'noted', [Task.Check]: 'checked', [Task.Copy]: 'copied' };
  const scanItems = (...parameters) => {
    const count = routines.scanItems(...parameters);
    seen[names[parameters.at(-1)]] += count;
    seen.misses += scanner.tape.words[Report.At + Report.Misses];
    return count;
  };
  scanner.routines = { ...routines, scanItems };
  try {
    return { result: await body(), ...seen };
  } finally {
    scanner.routines = routines;
  }
}
