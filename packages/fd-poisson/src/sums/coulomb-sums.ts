// Sums over the solute's charges at the grid's cut edges. Each edge needs three points, in single precision, which
// makes this faster here than the fast multipole method.
//
// The targets are halved into ever smaller boxes. Charges that are far from a box are summed once, at its Chebyshev
// nodes, and interpolated; the near ones are handed down, and at the last summed directly. The cost is O(n log n).
import type { PointCharges, Steps } from '@solvkit/core';
import type { Layout, Team } from '@solvkit/parallel';
import { EDGE, edgeSlot } from '../solver/kernels';
import type { GridKernels } from '../solver/kernels';
import { FarField, FAR_NODES } from './far-field';

/** Points, each on a segment along an axis. */
export interface Targets {
  readonly positions: Float64Array;
  readonly axes: Uint8Array;
  /** How far along the axis the segment's two ends are from the point, in Å. */
  readonly back: Float32Array;
  readonly forth: Float32Array;
}

/** Σ q/r at each target, its slope along the axis, and its values at the segment's lower and upper end. */
export type Sums = Readonly<Record<'value' | 'slope' | 'lower' | 'upper', Float32Array>>;

/** A box with at most this many targets is not split. */
const LEAF = 768;

/** A charge is far from a box if it is this many half-diagonals from the centre. */
const FAR = 1.9;

const PAIRS_PER_CHUNK = 3e4;
const BLOCK_BYTES = 16 * EDGE.fields;

interface Task {
  readonly team: Team<GridKernels>;
  readonly floats: Float32Array;
  readonly targets: Targets;
  readonly sources: PointCharges;
  readonly core: number;
  readonly sums: Sums;
  done: number;
}

export class CoulombSums {
  readonly #blocks: number;
  readonly #charges: number;
  readonly #terms: number;

  constructor(layout: Layout, mostCharges: number) {
    this.#blocks = layout.reserve((BLOCK_BYTES * LEAF) / 4);
    this.#charges = layout.reserve(16 * mostCharges);
    this.#terms = layout.reserve(4 * FAR_NODES);
  }

  /** @param core nearer to a charge than this, in Å, its potential is held constant */
  *evaluate(team: Team<GridKernels>, targets: Targets, sources: PointCharges, core: number): Steps<Sums> {
    const count = targets.axes.length;
    const [value, slope, lower, upper] = [0, 1, 2, 3].map(() => new Float32Array(count));
    const sums = { value, slope, lower, upper };
    const task = { team, floats: new Float32Array(team.buffer), targets, sources, core, sums, done: 0 };
    const range = (length: number) => new Int32Array(length).map((_, i) => i);
    if (count > 0) yield* this.#descend(task, range(count), range(sources.charges.length), undefined);
    return sums;
  }

  *#descend(task: Task, members: Int32Array, candidates: Int32Array, outer: FarField | undefined): Steps<void> {
    const { positions } = task.targets;
    const field = new FarField(positions, members, outer);
    const reach = FAR * field.radius + 10 * task.core;
    const [near, far] = splitCharges(task.sources.positions, candidates, field.centre, reach);
    if (far.length > 0) this.#sumFar(task, field, far);
    if (members.length <= LEAF) {
      this.#sumNear(task, field, members, near);
      task.done += members.length;
      yield { stage: 'summing over charges', fraction: task.done / task.targets.axes.length };
      return;
    }
    const cut = partition(positions, members, field.longest, field.centre[field.longest]);
    yield* this.#descend(task, members.subarray(0, cut), near, field);
    yield* this.#descend(task, members.subarray(cut), near, field);
  }

  /** Coordinates are taken from the box's centre, since the kernels have single precision. */
  #run(task: Task, kernel: 'coulomb' | 'potential', count: number, chosen: Int32Array, centre: Float64Array): void {
    const { team, floats, sources, core } = task;
    for (let i = 0, at = this.#charges / 4; i < chosen.length; i++, at += 4) {
      for (let k = 0; k < 3; k++) floats[at + k] = sources.positions[3 * chosen[i] + k] - centre[k];
      floats[at + 3] = sources.charges[chosen[i]];
    }
    const grain = PAIRS_PER_CHUNK / (4 * chosen.length);
    team.run(kernel, Math.ceil(count / 4), grain, this.#blocks, this.#charges, chosen.length, core * core);
  }

  #sumFar(task: Task, field: FarField, far: Int32Array): void {
    const blocks = task.floats.subarray(this.#blocks / 4);
    for (let node = 0; node < FAR_NODES; node++)
      for (let k = 0; k < 3; k++) blocks[edgeSlot(node, EDGE.crossing + k)] = field.offset(node, k);
    this.#run(task, 'potential', FAR_NODES, far, field.centre);
    field.add(new Float64Array(FAR_NODES).map((_, node) => blocks[edgeSlot(node, EDGE.atCrossing)]));
  }

  #sumNear(task: Task, field: FarField, members: Int32Array, near: Int32Array): void {
    const { positions, axes, back, forth } = task.targets;
    const { value, slope, lower, upper } = task.sums;
    const blocks = task.floats.subarray(this.#blocks / 4);
    for (let i = 0; i < members.length; i++) {
      const target = members[i];
      for (let k = 0; k < 3; k++) {
        blocks[edgeSlot(i, EDGE.crossing + k)] = positions[3 * target + k] - field.centre[k];
        blocks[edgeSlot(i, EDGE.direction + k)] = Number(k === axes[target]);
      }
      blocks[edgeSlot(i, EDGE.back)] = back[target];
      blocks[edgeSlot(i, EDGE.forth)] = forth[target];
    }
    this.#run(task, 'coulomb', members.length, near, field.centre);
    task.floats.set(field.terms, this.#terms / 4);
    const [x, y, z] = field.half;
    task.team.run(
      'addPolynomial',
      Math.ceil(members.length / 4),
      LEAF / 16,
      this.#blocks,
      this.#terms,
      1 / x,
      1 / y,
      1 / z,
    );
    for (let i = 0; i < members.length; i++) {
      const target = members[i];
      value[target] = blocks[edgeSlot(i, EDGE.atCrossing)];
      slope[target] = blocks[edgeSlot(i, EDGE.slope)];
      lower[target] = blocks[edgeSlot(i, EDGE.atInner)];
      upper[target] = blocks[edgeSlot(i, EDGE.atOuter)];
    }
  }
}

/** The charges within `reach` of the centre, and the others. */
function splitCharges(positions: Float64Array, charges: Int32Array, centre: Float64Array, reach: number): Int32Array[] {
  const sorted = new Int32Array(charges.length);
  let [near, far] = [0, charges.length];
  for (let i = 0; i < charges.length; i++) {
    const at = 3 * charges[i];
    const r2 =
      (positions[at] - centre[0]) ** 2 + (positions[at + 1] - centre[1]) ** 2 + (positions[at + 2] - centre[2]) ** 2;
    sorted[r2 < reach * reach ? near++ : --far] = charges[i];
  }
  return [sorted.subarray(0, near), sorted.subarray(near)];
}

/** Moves the members below `middle` on an axis to the front, and says where to split: never at either end. */
function partition(positions: Float64Array, members: Int32Array, axis: number, middle: number): number {
  let cut = 0;
  for (let i = 0; i < members.length; i++) {
    const member = members[i];
    if (positions[3 * member + axis] >= middle) continue;
    members[i] = members[cut];
    members[cut++] = member;
  }
  return cut > 0 && cut < members.length ? cut : members.length >> 1;
}
