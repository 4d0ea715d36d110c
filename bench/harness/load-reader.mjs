import { contenderNamed } from '../contenders/index.mjs';
import { workloadNamed } from '../workloads/index.mjs';

/** Imports on demand, so that a process holds no other contender's code. */
export async function loadReader(setup) {
  const contender = contenderNamed(setup.contender);
  const workload = { ...workloadNamed(setup.workload), jsonSchema: setup.jsonSchema };
  const { createReader } = await import(`../contenders/${contender.reader}.mjs`);
  const validator = contender.validator && (await import(`../validators/${contender.validator}.mjs`));
  const { format, baseline } = setup;
  return createReader({ workload, format, contender, baseline, validate: validator?.createValidator(workload) });
}
