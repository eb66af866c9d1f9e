export { accessibleAreas } from './areas';
export type { AccessibleAreas, AreaOptions } from './areas';
