export { bornEnergy } from './born-energy';
export type { BornEnergy, BornShape } from './born-energy';
export { moleculeSolvation, moleculeSolvationSteps } from './molecule';
export type { MoleculeOptions, MoleculeSolvation } from './molecule';
export { cavitySolvation, closedFormPotentials } from './potentials';
export type { Cavity, CavitySolvation, ClosedFormPotentials, OrderOptions } from './potentials';
