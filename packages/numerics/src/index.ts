export { besselIRatios, besselKRatios } from './bessel';
export { conjugateGradients } from './conjugate-gradients';
export type { ConjugateGradientVectors, LinearSystem } from './conjugate-gradients';
export { Random } from './random';
export { RootFinder } from './roots';
