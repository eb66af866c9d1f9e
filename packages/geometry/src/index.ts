export { BallIndex, grow } from './ball-index';
export type { Found } from './ball-index';
export { Ellipsoid } from './ellipsoid';
export { createFlags, forRowsInBall, markBalls, nodesBelow } from './grid';
export type { Grid, NodeFlags } from './grid';
export { boundsOf } from './solid';
export type { Box, Point, Solid } from './solid';
export { BallWorkspace, checkWeights } from './workspace';
export type { BallKernels, WorkspaceOptions } from './workspace';
