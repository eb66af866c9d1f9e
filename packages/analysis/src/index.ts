export { AreaBreakdown } from './area-table';
export type { AreaLevel } from './area-table';
export { findInterface, moleculeOf } from './interface';
export type { Interface, InterfaceRequest } from './interface';
export { atomValues, resultTable } from './result-table';
export * from './surfaces';
export { mergeSaltCurves, saltCurve, saltSeries } from './salt-curve';
export type { SaltCurve, SaltRequest } from './salt-curve';
export { saltPlot, saltTable } from './salt-table';
