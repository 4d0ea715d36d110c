import {
  completed,
  type FileOptions,
  type Files,
  readPartSize,
  runOptionsOf,
  schemaNameOf,
} from '../run/library-call.js';
import type { Report } from '../run/outputs/report.js';
import { runOnCluster } from './cluster.js';

export { type PartWorker, startWorker, type WorkerOptions } from './worker.js';

export interface SubmitOptions extends FileOptions {
  /** A `redis:` or `rediss:` URL. */
  redis: string;
  /** Default `'jsonweir'`. */
  queue?: string | undefined;
  /** Where the workers' root is on this machine. Without it, a file must have the same path on every machine. */
  root?: string | undefined;
}

/** Like `validateFile`, with the parts validated by workers on other machines. The files must be on shared storage. */
export async function submitFiles(schema: string | URL, files: Files, options: SubmitOptions): Promise<Report> {
  const { redis, queue, root, ...shared } = options;
  const cluster = { redis, queue, root, partBytes: readPartSize('partSize', shared.partSize) };
  const name = schemaNameOf(schema, shared);
  return completed(runOptionsOf(files, shared), (all) => runOnCluster(name, all, cluster));
}
