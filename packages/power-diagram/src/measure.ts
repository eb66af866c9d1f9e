import { checkAtoms, finish, inChunks, resolveOptions, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { grow } from '@solvkit/geometry';
import { PowerCell } from './cell';
import { CellIntegrals } from './cell-integrals';

export interface MeasureOptions {
  /** Added to every radius, in Å; 1.4 if unset. */
  readonly probe?: number;
}

/** Of a union of balls, in Å and its powers. Voids count. Gradients hold x, y, z for each ball. */
export interface UnionMeasures {
  readonly area: number;
  readonly volume: number;
  /** Of two identical balls, the first owns the area and the volume. */
  readonly atomAreas: Float64Array;
  /** Each ball's intersection with its power cell. */
  readonly atomVolumes: Float64Array;
  readonly areaGradient: Float64Array;
  readonly volumeGradient: Float64Array;
}

export const BALLS_PER_STEP = 256;

/** The balls with the probe added, once both are checked. */
export function accessibleBalls(balls: Balls, options: MeasureOptions): Balls {
  checkAtoms(balls);
  return grow(balls, resolveOptions({ probe: SOLUTE_FIELDS.probe }, { probe: options.probe }, 'options').probe);
}

export function* measureUnionSteps(atoms: Balls, options: MeasureOptions = {}): Steps<UnionMeasures> {
  const balls = accessibleBalls(atoms, options);
  const { radii } = balls;
  const cell = new PowerCell(balls);
  const integrals = new CellIntegrals(cell);
  const [atomAreas, atomVolumes] = [new Float64Array(radii.length), new Float64Array(radii.length)];
  const [areaGradient, volumeGradient] = [new Float64Array(3 * radii.length), new Float64Array(3 * radii.length)];
  const { order } = cell.index;
  yield* inChunks('cutting power cells', order.length, BALLS_PER_STEP, (begin, end) => {
    for (let place = begin; place < end; place++) {
      const ball = order[place];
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
  });
  const total = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);
  return { area: total(atomAreas), volume: total(atomVolumes), atomAreas, atomVolumes, areaGradient, volumeGradient };
}

/**
 * The exact area and volume of the union of the balls, each grown by the probe: in total, per ball, and as
 * gradients. The formulas are those of Klenin, Tristram, Strunk & Wenzel (2011). Time and memory are linear.
 */
export function measureUnion(atoms: Balls, options?: MeasureOptions): UnionMeasures {
  return finish(measureUnionSteps(atoms, options));
}
