export { accessibleAreas, accessibleAreasSteps, AreaEvaluator } from './areas';
export type { AccessibleAreas, AreaOptions } from './areas';
export { leeRichardsAreas } from './lee-richards';
export type { SliceOptions } from './lee-richards';
export type { SampledAreas } from './sampled';
export { shrakeRupleyAreas } from './shrake-rupley';
export type { PointOptions } from './shrake-rupley';
export { triforceAreas } from './triforce';
export type { TriforceAreas, TriforceOptions } from './triforce';
