export { assignRadii } from './radii';
export type { AssignedRadii } from './radii';
export * from './prepare';
export * from './solvation';
