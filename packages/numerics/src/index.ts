export { besselIRatios, besselKRatios } from './bessel';
export { conjugateGradients } from './conjugate-gradients';
export type { ConjugateGradientVectors, LinearSystem } from './conjugate-gradients';
export { Random } from './random';
export { RootFinder } from './roots';
export { gmres } from './gmres';
export type { GmresOptions } from './gmres';
export { gaussLegendre } from './quadrature';
export type { Quadrature } from './quadrature';
