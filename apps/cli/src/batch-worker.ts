// The program that `solvkit batch` starts for each core, and that Slurm starts for each shard.
import { serveBatch } from '@solvkit/batch';

await serveBatch(async (request) => (await import('./batch/solver')).solverFor(request));
