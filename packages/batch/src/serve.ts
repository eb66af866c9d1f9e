import { WORKER_ROLE } from './pool/messages';
import { work } from './pool/work';
import type { SetUp } from './pool/work';
import { SHARD_ROLE } from './slurm/script';

/**
 * Makes this module the `worker` of a job. A pool starts it once for each core, and Slurm once for each shard.
 *
 * @param setUp gets the job's `request`, once in each process
 */
export async function serveBatch(setUp: SetUp): Promise<void> {
  const [role, folder, shard] = process.argv.slice(2);
  if (role === WORKER_ROLE) return work(setUp);
  try {
    if (role !== SHARD_ROLE) throw new Error('this module is started by runBatch or runOnSlurm');
    await (await import('./slurm/shard')).runShard(folder, Number(shard));
  } catch (error) {
    process.stderr.write(`${(error as Error).message}\n`);
    process.exitCode = 1;
  }
}
