import { InputError } from '@solvkit/core';
import type { Box, Grid } from '@solvkit/geometry';
import ndarray from 'ndarray';
import type { NdArray } from 'ndarray';

/** Values on a cubic lattice. As a level-set function they are negative in the solute. */
export interface Field {
  /** Indexed (i, j, k), with i running fastest through `data`. */
  readonly values: NdArray<Float64Array>;
  /** The position of node (0, 0, 0), in Å. */
  readonly origin: readonly number[];
  /** In Å. */
  readonly spacing: number;
}

const MOST_NODES = 1e8;

export function fieldOfShape(shape: readonly number[], origin: readonly number[], spacing: number): Field {
  const [nx, ny, nz] = shape;
  if (!(nx * ny * nz <= MOST_NODES)) {
    throw new InputError(
      `a grid of ${Number(spacing.toPrecision(3))} Å would have ${shape.join(' × ')} nodes, over the limit of ${MOST_NODES.toExponential()}; ask for a coarser one`,
    );
  }
  return { values: ndarray(new Float64Array(nx * ny * nz), [nx, ny, nz], [1, nx, nx * ny]), origin, spacing };
}

/** A field of zeros that covers a box and a margin round it, in Å. It has an odd number of nodes along each axis. */
export function createField(box: Box, margin: number, spacing: number): Field {
  if (!(spacing > 0)) throw new InputError(`a grid's spacing must be above 0, not ${spacing}`);
  const halves = [0, 1, 2].map((k) => Math.ceil(((box.max[k] - box.min[k]) / 2 + margin) / spacing));
  const origin = halves.map((half, k) => (box.min[k] + box.max[k]) / 2 - half * spacing);
  return fieldOfShape(
    halves.map((half) => 2 * half + 1),
    origin,
    spacing,
  );
}

/** The coordinates of a field's nodes. */
export function gridOf({ values: { shape }, origin, spacing }: Field): Grid {
  const along = (axis: number) => new Float64Array(shape[axis]).map((_, i) => origin[axis] + i * spacing);
  return [along(0), along(1), along(2)];
}

/** Sets every node to a function of its position. */
export function fillField(field: Field, valueAt: (x: number, y: number, z: number) => number): Field {
  const [xs, ys, zs] = gridOf(field);
  const { data } = field.values;
  let node = 0;
  for (const z of zs) for (const y of ys) for (let i = 0; i < xs.length; i++) data[node++] = valueAt(xs[i], y, z);
  return field;
}
