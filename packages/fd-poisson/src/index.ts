export { solveMaps } from './maps';
export type { MapKind, MapRequest } from './maps';
export type { GridOptions, MediumOptions } from './options';
export { solvePolarEnergy, solvePotential } from './polar-energy';
export type { GridEnergy } from './polar-energy';
export type { PotentialField } from './potential-field';
export type { GridQuantity } from './quantities';
export { solveQuantities } from './refine';
export type { GridProblem, GridResult, GridSummary } from './refine';
