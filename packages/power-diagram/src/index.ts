export { traceBoundary } from './boundary';
export type { Arc, UnionBoundary } from './boundary';
export { measureUnion } from './measure';
export type { MeasureOptions, UnionMeasures } from './measure';
