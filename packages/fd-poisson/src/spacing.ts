// What grids cost, and which one to start from.
import type { CavitySolute, MoleculeSolute } from '@solvkit/core';
import { boundsOf, Ellipsoid } from '@solvkit/geometry';
import type { Box } from '@solvkit/geometry';
import { nodeCount } from './stretched-grid';

/** Nine single-precision arrays, their coarser versions, two flags, and a share of the cut edges. */
const BYTES_PER_NODE = 50;

/** Charges lie as little as 0.7 Å under a protein's surface. The usual spacing resolves that, and the widest just. */
const ATOMIC = { usual: 0.5, widest: 0.7 };

/** Small solutes are cheap, and get at least this many steps across. The coarsest useful grid has the second number. */
const STEPS_ACROSS = { usual: 48, fewest: 12 };

/** The grids that one solute can be given. */
export class GridBudget {
  readonly #box: Box;
  readonly #ionRadius: number;
  /** The spacing to start from, and the widest that is of any use, in Å. */
  readonly usual: number;
  readonly widest: number;

  constructor(solute: MoleculeSolute | CavitySolute, ionRadius: number) {
    const box = (this.#box = solute.kind === 'cavity' ? new Ellipsoid(solute.semiAxes).bounds : boundsOf(solute));
    this.#ionRadius = ionRadius;
    const size = Math.cbrt(box.min.reduce((volume, low, axis) => volume * Math.max(box.max[axis] - low, 1e-6), 1));
    // A molecule with balls much larger than atoms is a model, and its detail is on their scale.
    const scale = solute.kind === 'cavity' ? Infinity : Math.max(1, solute.radii.reduce((a, b) => Math.max(a, b)) / 4);
    this.usual = Math.min(size / STEPS_ACROSS.usual, scale * ATOMIC.usual);
    this.widest = Math.min(size / STEPS_ACROSS.fewest, scale * ATOMIC.widest);
  }

  nodes(spacing: number): number {
    return nodeCount(this.#box, spacing, this.#ionRadius);
  }

  bytes(spacing: number): number {
    return BYTES_PER_NODE * this.nodes(spacing);
  }

  /** The first spacing from `spacing` up, in steps of 2%, whose grid fits in `bytes`. */
  fitting(spacing: number, bytes: number): number {
    let wider = spacing;
    while (this.bytes(wider) > bytes && wider < 1e9) wider *= 1.02;
    return wider;
  }

  /** The spacing of the first grid, or why there is none, as words that follow the solver's name. */
  first(asked: number | undefined, bytes: number): number | string {
    const spacing = asked ?? Math.min(this.fitting(this.usual, bytes), this.widest);
    const digits = (value: number) => Number(value.toPrecision(2));
    if (this.bytes(spacing) <= bytes) return spacing;
    const fitting = this.fitting(spacing, bytes);
    const advice = fitting <= this.widest ? `; a spacing of ${digits(1.05 * fitting)} Å would fit` : '';
    return `would need ${digits(this.bytes(spacing) / 1e9)} GB for a ${digits(spacing)} Å grid, above its limit of ${digits(bytes / 1e9)} GB${advice}`;
  }
}
