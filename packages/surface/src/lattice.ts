import { InputError } from '@solvkit/core';
import type { Balls } from '@solvkit/core';
import type { Grid } from '@solvkit/geometry';

const MOST_NODES = 1e9;

/** Nodes are offset by these shares of a step, so that round coordinates and radii do not put them on the surface. */
const OFFSETS = [0.381966, 0.414214, 0.267949];

/** The nodes of a cubic lattice near the balls. Slabs between them that are too wide to be bridged are left out. */
export function latticeRound({ positions, radii }: Balls, probe: number, spacing: number): Grid {
  const runs = [0, 1, 2].map((axis) => {
    const stepAt = (ball: number, side: number) =>
      (positions[3 * ball + axis] + side * radii[ball]) / spacing - OFFSETS[axis];
    const firsts = radii.map((_, ball) => Math.floor(stepAt(ball, -1)) - 2).sort();
    const lasts = radii.map((_, ball) => Math.ceil(stepAt(ball, 1)) + 2).sort();
    const merged = [[firsts[0], lasts[0]]];
    for (let i = 1; i < firsts.length; i++) {
      if (firsts[i] > lasts[i - 1] + (2 * probe) / spacing) merged.push([firsts[i], lasts[i]]);
      else merged[merged.length - 1][1] = lasts[i];
    }
    return merged;
  });
  const sizes = runs.map((merged) => merged.reduce((sum, [first, last]) => sum + last - first + 1, 0));
  if (sizes[0] * sizes[1] * sizes[2] > MOST_NODES) {
    throw new InputError(
      `a lattice of ${Number(spacing.toPrecision(3))} Å round these atoms has ${sizes.join(' × ')} nodes, over the limit of ${MOST_NODES.toExponential()}; ask for a coarser one`,
    );
  }
  const nodes = (axis: number) =>
    Float64Array.from(
      runs[axis].flatMap(([first, last]) =>
        Array.from({ length: last - first + 1 }, (_, i) => (first + i + OFFSETS[axis]) * spacing),
      ),
    );
  return [nodes(0), nodes(1), nodes(2)];
}
