export type { MeasureOptions } from './balls';
export { traceBoundary } from './boundary';
export type { Arc, UnionBoundary } from './boundary';
export { measureUnion, measureUnionSteps, UnionEvaluator } from './measure';
export type { UnionMeasures, UnionOptions } from './measure';
export { findVoids } from './voids';
export type { Void, Voids } from './voids';
