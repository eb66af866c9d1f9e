export { elementRadius } from './elements';
export { assignRadii, polarAtoms, RADIUS_SETS } from './radii';
export type { AssignedRadii, Radii } from './radii';
export { parseRadiiConfig } from './radii-config';
export type { RadiusSet } from './radii-config';
export { referenceAreas } from './reference-areas';
export type { AreaParts } from './reference-areas';
export * from './prepare';
export * from './solvation';
