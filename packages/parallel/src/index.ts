export { Layout } from './layout';
export { availableThreads } from './platform';
export { createTeam, createTeamSync } from './team';
export type { Kernel, Kernels, KernelSource, Team, TeamOptions } from './team';
