export type { WalkSolute } from './solute';
export { quantitiesOf, solveByWalks } from './solution';
export { estimatesOf, mergeTallies } from './tallies';
export type { SaltResponse, Sampled, WalkEstimates, WalkTallies } from './tallies';
export { walk } from './walk';
export type { WalkMedium, WalkOptions, WalkResult } from './walk';
