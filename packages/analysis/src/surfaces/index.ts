export { meshSolute } from './solute-mesh';
export { atomMeans, divergingColours, residueMeans, surfacePotential } from './values';
export type { SurfacePotential } from './values';
