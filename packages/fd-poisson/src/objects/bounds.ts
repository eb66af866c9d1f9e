// The smallest boxes that hold figures (Rocchia et al. 2002, appendix B).
import type { CavitySolute, MoleculeSolute, SolidShape, ThinShape, Triple } from '@solvkit/core';
import { boundsOf, Ellipsoid } from '@solvkit/geometry';
import type { Box } from '@solvkit/geometry';
import { minus, triple, unit } from './vectors';

export const padded = ({ min, max }: Box, margin: number): Box => ({
  min: triple((k) => min[k] - margin),
  max: triple((k) => max[k] + margin),
});

export const joined = (boxes: readonly Box[]): Box => ({
  min: triple((k) => boxes.reduce((least, { min }) => Math.min(least, min[k]), Infinity)),
  max: triple((k) => boxes.reduce((most, { max }) => Math.max(most, max[k]), -Infinity)),
});

export const centreOf = ({ min, max }: Box): Triple => triple((k) => (min[k] + max[k]) / 2);

const pointBox = (point: Triple): Box => ({ min: point, max: point });

function circleBox(centre: Triple, normal: Triple, radius: number): Box {
  const half = unit(normal).map((n) => radius * Math.sqrt(Math.max(0, 1 - n * n)));
  return { min: triple((k) => centre[k] - half[k]), max: triple((k) => centre[k] + half[k]) };
}

export function figureBounds(figure: SolidShape | ThinShape): Box {
  switch (figure.shape) {
    case 'point':
      return pointBox(figure.centre);
    case 'line':
      return joined([figure.from, figure.to].map(pointBox));
    case 'sphere':
      return padded(pointBox(figure.centre), figure.radius);
    case 'ring':
    case 'disc':
      return circleBox(figure.centre, figure.normal, figure.radius);
    case 'cylinder':
      return joined(
        [figure.from, figure.to].map((end) => circleBox(end, minus(figure.to, figure.from), figure.radius)),
      );
    case 'cone':
      return joined([pointBox(figure.apex), circleBox(figure.base, minus(figure.apex, figure.base), figure.radius)]);
    default: {
      const far = (pick: (a: number, b: number) => number) =>
        triple((k) => figure.edges.reduce((sum, edge) => sum + pick(0, edge[k]), figure.corner[k]));
      return { min: far(Math.min), max: far(Math.max) };
    }
  }
}

/** A box that holds the dielectric boundary and every charge. */
export function soluteBounds(solute: MoleculeSolute | CavitySolute): Box {
  if (solute.kind === 'cavity') return new Ellipsoid(solute.semiAxes).bounds;
  const { objects = [], distributions = [], surface, probe } = solute;
  const bodies = padded(joined([boundsOf(solute), ...objects.map(figureBounds)]), surface === 'sas' ? probe : 0);
  // A free line or plane has no thickness, but its field needs a grid round it.
  const charges = distributions.map(figureBounds).map((box) => padded(box, 1));
  return joined([bodies, ...charges]);
}
