export { divergingColours, residueMeans, surfacePotential } from './values';
export type { SurfacePotential } from './values';
