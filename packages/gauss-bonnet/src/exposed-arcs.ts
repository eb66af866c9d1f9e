import { checkAtoms, parseOption, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { BallWorkspace } from '@solvkit/geometry';
import { EXACT_KERNELS } from './kernels';

/**
 * Where the numbers are in a row. On the unit sphere round `atom`, `neighbour` buries the cap `axis`·x > `height`,
 * whose edge is `height`·`axis` + `u`·cos t + `v`·sin t. The edge is exposed from tan(t/2) = `low` up to `high`.
 */
export const ARC_ROW = {
  atom: 0,
  neighbour: 1,
  height: 2,
  axis: 3,
  u: 6,
  v: 9,
  low: 12,
  high: 13,
  length: 15,
} as const;

export interface ExposedArcs {
  readonly atomAreas: Float64Array;
  /**
   * Atom by atom: first a row with no arc for each cap that it takes to bury all that is buried, and then a row for
   * each arc. An arc that passes t = π is two.
   */
  readonly rows: Float64Array;
}

const ROWS_PER_ATOM = 12;

/** The accessible surface as circles and arcs on each sphere, for building quadratures on it. */
export function* exposedArcsSteps(atoms: Balls, probe: number): Steps<ExposedArcs> {
  checkAtoms(atoms);
  parseOption(SOLUTE_FIELDS.probe, probe, 'probe');
  const count = atoms.radii.length;
  for (let room = ROWS_PER_ATOM * count + 1; ;) {
    const outputs = [count, 3 * count, 3 * count, ARC_ROW.length * room].map((length) => new Float64Array(length));
    const kernels = { ...EXACT_KERNELS['half-spaces'], name: 'arcs', argument: room };
    yield* new BallWorkspace(kernels, atoms.radii, { probe, inputs: [undefined], outputs }).runOnce(
      'finding exposed arcs',
      atoms.positions,
    );
    const needed = outputs[3][0] + 1;
    if (needed <= room)
      return { atomAreas: outputs[0], rows: outputs[3].subarray(ARC_ROW.length, ARC_ROW.length * needed) };
    room = needed;
  }
}
