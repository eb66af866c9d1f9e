export { assignRadii } from './radii';
export type { AssignedRadii } from './radii';
