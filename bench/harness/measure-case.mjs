import { prepareDataset } from '../data/dataset.mjs';
import { startContender } from './contender-process.mjs';
import { median } from './statistics.mjs';
import { KB, MB } from './units.mjs';

const WARM_UP_MILLISECONDS = 300;
const ROUND_MILLISECONDS = 100;

// Valid data cannot show that contenders apply the same checks, so each also reads a damaged sample.
const SAMPLE = { size: 256 * KB, damagedShare: 0.5 };

function expectedCount({ findsNoItems, deliversInvalid }, { expected }) {
  if (findsNoItems) return 0;
  return deliversInvalid ? expected.items : expected.valid;
}

async function findMismatches({ contender, child, dataset, rounds }, damagedSample) {
  const mismatches = [];
  for (const [label, checked] of Object.entries({ data: dataset, 'damaged sample': damagedSample })) {
    if (contender.casts && checked === damagedSample) continue;
    const { items, digest } = await child.ask({ command: 'digest', dataset: checked });
    const count = expectedCount(contender, checked);
    if (items !== count) mismatches.push(`${items} items from the ${label} instead of ${count}`);
    else if (!contender.onlyCounts && digest !== checked.expected.digest)
      mismatches.push(`other values from the ${label}`);
  }
  if (rounds.some((round) => round.itemsPerPass !== expectedCount(contender, dataset))) {
    mismatches.push('a wrong item count in a timed round');
  }
  return mismatches;
}

function summarize({ contender, dataset, rounds }, mismatches) {
  const roundSpeeds = rounds.map((round) => round.bytesPerSecond / MB);
  const { peakRss, compiledShare } = rounds.at(-1);
  return {
    contender: contender.name,
    column: contender.column,
    bytes: dataset.bytes,
    items: dataset.expected.items,
    mbPerSecond: median(roundSpeeds),
    roundSpeeds,
    peakRssMb: peakRss / MB,
    compiledShare,
    validShare: dataset.expected.valid / dataset.expected.items,
    mismatches,
  };
}

/** Measures the contenders side by side on one workload, in one format, on one Node binary. */
export async function measureCase(benchCase, { size, rounds, sharedDir }) {
  const { workload, format, contenders } = benchCase;
  const damagedSample = prepareDataset(
    { ...workload, damagedShare: SAMPLE.damagedShare },
    { format, size: SAMPLE.size, sharedDir },
  );
  const entrants = [];
  try {
    for (const contender of contenders) {
      const ownSize = Math.ceil(size * (contender.sizeShare ?? 1));
      const dataset = prepareDataset(workload, { format, size: ownSize, sharedDir });
      entrants.push({ contender, dataset, child: await startContender(contender, benchCase), rounds: [] });
    }

    const time = ({ child, dataset }, minMilliseconds) => child.ask({ command: 'time', dataset, minMilliseconds });
    for (const entrant of entrants) await time(entrant, WARM_UP_MILLISECONDS);
    for (let round = 0; round < rounds; round++) {
      // The order rotates, so that drift in the machine's speed favours nobody.
      for (let turn = 0; turn < entrants.length; turn++) {
        const entrant = entrants[(round + turn) % entrants.length];
        entrant.rounds.push(await time(entrant, ROUND_MILLISECONDS));
      }
    }

    // Checking comes last, because invalid items and a second consumer would change the optimized code.
    return await Promise.all(
      entrants.map(async (entrant) => summarize(entrant, await findMismatches(entrant, damagedSample))),
    );
  } finally {
    await Promise.all(entrants.map(({ child }) => child.stop()));
  }
}
