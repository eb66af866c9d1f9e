export { excludedSurface, excludedSurfaceSteps } from './excluded-surface';
export type { ExcludedSurface, SurfaceOptions } from './excluded-surface';
export type { SurfacePoint } from './nearest';
