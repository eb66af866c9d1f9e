export { ellipsoidImages, ellipsoidReaction } from './ellipsoid';
export type { EllipsoidImages } from './ellipsoid';
export type { Ellipsoid } from './focal';
export { hybridReaction } from './hybrid';
export type { HybridOptions, HybridReaction, Suspension } from './hybrid';
export type { LineOptions, Sphere } from './lines';
export type { CavityOptions, Images, Reaction } from './reaction';
export { sphereImages, sphereReaction } from './sphere';
export type { SphereImages, SphereOptions } from './sphere';
