export { solvePolarEnergy } from './polar-energy';
export type { GridEnergy, GridOptions } from './polar-energy';
