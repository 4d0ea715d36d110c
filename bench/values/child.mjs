import { damaged } from '../data/damage.mjs';
import { createRandom } from '../data/random.mjs';
import { VALIDATORS } from './validators.mjs';
import { VALUE_WORKLOADS } from './workloads.mjs';

const [validatorName, workloadName] = process.argv.slice(2);
const workload = VALUE_WORKLOADS[workloadName];
const accepts = await VALIDATORS[validatorName](workload);
const random = createRandom(1);
const asParsed = (values) => JSON.parse(JSON.stringify(values));
const values = asParsed(random.list(2000, workload.items(random)));

function valuesPerSecond(minMilliseconds) {
  const start = performance.now();
  let count = 0;
  while (performance.now() - start < minMilliseconds) {
    for (const value of values) if (!accepts(value)) throw new Error(`${validatorName} refused a valid value`);
    count += values.length;
  }
  return (count * 1000) / (performance.now() - start);
}

valuesPerSecond(300);
const speed = valuesPerSecond(300);
const verdicts = asParsed(values.map((value) => damaged(value, random))).map((value) => Number(accepts(value)));
console.log(JSON.stringify({ speed, verdicts: verdicts.join('') }));
