export { fitCharges } from './fit';
export { spherePotentials, spherePotentialsSteps, sphereSolvation } from './kirkwood';
export type { Sphere, SphereSolvation } from './kirkwood';
export { nonlocalPotentials, nonlocalPotentialsSteps } from './nonlocal';
export type { NonlocalOptions, NonlocalPotentials, NonlocalSphere } from './nonlocal';
export type { Potentials } from './results';
export type { SeriesOptions } from './sphere-series';
export { spheroidPotentials } from './spheroid';
export type { Spheroid } from './spheroid';
