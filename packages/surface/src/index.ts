export { excludedSurface, excludedSurfaceSteps } from './excluded-surface';
export type { ExcludedSurface, SurfaceOptions } from './excluded-surface';
export type { SurfacePoint } from './nearest';
export { measureExcluded, measureExcludedSteps } from './measure';
export type { ExcludedMeasures, ExcludedOptions } from './measure';
export { meshSurface, meshSurfaceSteps } from './mesh';
export type { MeshOptions, SurfaceMesh } from './mesh';
export { smoothedNumericalSurface, smoothedNumericalSurfaceSteps } from './sns';
export type { SmoothedNumericalSurface, SnsOptions } from './sns';
