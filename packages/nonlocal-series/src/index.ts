export { spherePotentials, sphereSolvation } from './kirkwood';
export type { SpherePotentials, SphereSolvation } from './kirkwood';
export type { Sphere } from './sphere-response';
