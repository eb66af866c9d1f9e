export type { BatchCounts, BatchJob, BatchLine, BatchProgress, BatchSummary, LineKey, Request } from './job';
export { readInOrder } from './output/records';
export type { BatchSolver, BatchTask } from './pool/work';
export { runBatch } from './run';
export type { BatchOptions } from './run';
export { serveBatch } from './serve';
export { cancelOnSlurm, runOnSlurm, slurmScripts, slurmStatus } from './slurm/engine';
export type { SlurmOptions } from './slurm/engine';
export type { ShardStatus } from './slurm/status';
