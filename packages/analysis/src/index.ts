export { AreaBreakdown } from './area-table';
export type { AreaLevel } from './area-table';
export { findInterface, moleculeOf } from './interface';
export type { Interface, InterfaceRequest } from './interface';
export { atomValues, resultTable } from './result-table';
export * from './surfaces';
