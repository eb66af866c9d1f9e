import type { Balls } from '@solvkit/core';
import { accessibleBalls } from './balls';
import type { MeasureOptions } from './balls';
import { PowerCell } from './cell';
import { CellIntegrals } from './cell-integrals';
import type { UnionMeasures } from './measure';

/** The plain twin of the `cells` kernel, on the code that traces boundaries and voids. The same tests hold both. */
export function plainMeasures(atoms: Balls, options: MeasureOptions = {}): UnionMeasures {
  const balls = accessibleBalls(atoms, options);
  const { radii } = balls;
  const cell = new PowerCell(balls);
  const integrals = new CellIntegrals(cell);
  const [atomAreas, atomVolumes] = [new Float64Array(radii.length), new Float64Array(radii.length)];
  const [areaGradient, volumeGradient] = [new Float64Array(3 * radii.length), new Float64Array(3 * radii.length)];
  for (const ball of cell.index.order) {
    if (!cell.build(ball)) continue;
    integrals.integrate();
    const radius = radii[ball];
    atomAreas[ball] = integrals.area * radius * radius;
    atomVolumes[ball] = integrals.volume * radius * radius * radius;
    for (let axis = 0; axis < 3; axis++) {
      areaGradient[3 * ball + axis] = integrals.areaGradient[axis] * radius;
      volumeGradient[3 * ball + axis] = integrals.volumeGradient[axis] * radius * radius;
    }
  }
  const total = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);
  return { area: total(atomAreas), volume: total(atomVolumes), atomAreas, atomVolumes, areaGradient, volumeGradient };
}
