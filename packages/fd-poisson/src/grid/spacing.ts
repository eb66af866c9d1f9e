// What grids cost, and which one to start from.
import type { CavitySolute, MoleculeSolute } from '@solvkit/core';
import type { Box } from '@solvkit/geometry';
import { padded, soluteBounds } from '../objects/bounds';
import type { GridMedium, GridSettings } from '../options';
import { nodeCount } from './stretched-grid';
import type { GridPlan } from './stretched-grid';

/**
 * Nine single-precision arrays, their coarser versions, two flags and a share of the cut edges; what Newton's method
 * adds; and what keeping the potentials does.
 */
const BYTES_PER_NODE = { solver: 52, nonlinear: 16, fields: 12 };

/** Charges lie as little as 0.7 Å under a protein's surface. The usual spacing resolves that, and the widest just. */
const ATOMIC = { usual: 0.6, widest: 0.7 };

/** Small solutes are cheap, and get at least this many steps across. The coarsest useful grid has the second number. */
const STEPS_ACROSS = { usual: 48, fewest: 12 };

/** The energy feels little of the field in the solvent. Potentials there, and sums over it, need slower stretching. */
const STRETCH = { energy: 0.1, fields: 0.3 };

/** A solute this wide, in Å, has many steps across, and its energy bears stretching twice as fast. */
const WIDE = 30;

/** A box's margin, over the solute's largest width: it then fills 60% of the box, or 80% of a focused one. */
const BOX_MARGIN = { fixed: 1 / 3, focused: 1 / 8 };

/** Unless asked for more, a first grid takes at most this share of the memory, if that is of any use. */
const FIRST_SHARE = 0.6;

function planGrid(box: Box, medium: GridMedium, settings: GridSettings, fields: boolean): GridPlan {
  const { boundary, margin, formulation } = settings;
  const width = Math.max(...box.max.map((high, axis) => high - box.min[axis]));
  if (boundary !== 'open') {
    const usual = width * BOX_MARGIN[boundary === 'focus' ? 'focused' : 'fixed'];
    return { box: padded(box, margin ?? usual), reach: 0 };
  }
  const gentle = fields || formulation === 'classical' || formulation === 'induced-charge';
  return {
    box: padded(box, margin ?? (fields ? Math.min(2, width / 8) : 0)),
    stretch: settings.stretch ?? (gentle ? STRETCH.fields : STRETCH.energy / (width > WIDE ? 2 : 1)),
    reach: 2 * medium.ionRadius,
  };
}

/** The grids that one solute can be given. Their nodes do not depend on the medium, so its small effects come out right. */
export class GridBudget {
  readonly plan: GridPlan;
  /** The spacing to start from, and the widest that is of any use, in Å. */
  readonly usual: number;
  readonly widest: number;
  readonly #bytesPerNode: number;

  /**
   * @param fields whether potentials are wanted, and not only energies
   * @param box what the grid must cover, if that is more than the solute
   */
  constructor(
    solute: MoleculeSolute | CavitySolute,
    medium: GridMedium,
    settings: GridSettings,
    fields: boolean,
    box = soluteBounds(solute),
  ) {
    const spread = solute.kind === 'molecule' && solute.distributions !== undefined;
    this.plan = planGrid(box, medium, settings, fields || spread);
    const { solver, nonlinear, fields: kept } = BYTES_PER_NODE;
    this.#bytesPerNode =
      solver + (medium.nonlinear ? nonlinear : 0) + (fields || settings.formulation || spread ? kept : 0);
    const size = Math.cbrt(box.min.reduce((volume, low, axis) => volume * Math.max(box.max[axis] - low, 1e-6), 1));
    // A molecule with balls much larger than atoms is a model, and its detail is on their scale.
    const largest = solute.kind === 'cavity' ? 0 : solute.radii.reduce((a, b) => Math.max(a, b), 0);
    const scale = largest > 0 ? Math.max(1, largest / 4) : Infinity;
    this.usual = Math.min(size / STEPS_ACROSS.usual, scale * ATOMIC.usual);
    this.widest = Math.min(size / STEPS_ACROSS.fewest, scale * ATOMIC.widest);
  }

  nodes(spacing: number): number {
    return nodeCount(this.plan, spacing);
  }

  bytes(spacing: number): number {
    return this.#bytesPerNode * this.nodes(spacing);
  }

  /** The first spacing from `spacing` up, in steps of 2%, whose grid fits in `bytes`. */
  fitting(spacing: number, bytes: number): number {
    let wider = spacing;
    while (this.bytes(wider) > bytes && wider < 1e9) wider *= 1.02;
    return wider;
  }

  /** The spacing of the first grid, or why there is none, as words that follow the solver's name. */
  first(asked: number | undefined, bytes: number): number | string {
    const spacing = asked ?? Math.min(this.fitting(this.usual, FIRST_SHARE * bytes), this.widest);
    const digits = (value: number) => Number(value.toPrecision(2));
    if (asked && asked > 5 * this.widest)
      return `cannot see this solute on a ${asked} Å grid; use ${digits(this.widest)} Å or less`;
    if (this.bytes(spacing) <= bytes) return spacing;
    const fitting = this.fitting(spacing, bytes);
    const coarse = fitting > this.widest ? ', but is too coarse to be accurate' : '';
    const advice = fitting < 4.5 * this.widest ? `; a spacing of ${digits(1.05 * fitting)} Å would fit${coarse}` : '';
    return `would need ${digits(this.bytes(spacing) / 1e9)} GB for a ${digits(spacing)} Å grid, above its limit of ${digits(bytes / 1e9)} GB${advice}`;
  }
}
