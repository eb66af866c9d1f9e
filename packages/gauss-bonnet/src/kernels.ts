import type { BallKernels } from '@solvkit/geometry';
import { binaries } from './generated/wasm';

/** A rough cap, a circle, and two arcs in both precisions. */
const bytesPerNeighbour = 20 + 128 + 2 * (24 + 48);

/** They take the atoms' weights, and give their areas and the gradients of the weighted area and of the volume. */
export const EXACT_KERNELS = {
  'half-spaces': { binaries, name: 'halfSpaces', bytesPerNeighbour, microseconds: 4 },
  circles: { binaries, name: 'circles', bytesPerNeighbour, microseconds: 13 },
} satisfies Record<string, BallKernels>;

/** assembly/points.ts lists its inputs and outputs. */
export function pointKernel(points: number): BallKernels {
  return { binaries, name: 'points', argument: points, bytesPerNeighbour, microseconds: 0.6 + 0.01 * points };
}
