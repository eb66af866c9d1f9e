import { ComputationError, inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { centralJet, createJet, upwindSlope } from './derivatives';
import type { Field } from './field';

/** Nodes this near a face of the grid have no room for a WENO stencil, and are never in the band. */
export const RIM = 3;
/** In spacings: the band's usual half-width, the part that a flow moves, and the part kept to high order. */
export const WIDTH = 4.5;
const CORE = 1.5;
const SHARP = 3.2;
/** The pseudo-time step of reinitialisation, in spacings. */
const RELAXATION = 0.45;
/** How far |∇φ| may stray from 1 in the core before it is pulled back. */
const SLACK = 0.1;
/** The farthest that a step moves the surface, in spacings. */
export const LONGEST_MOVE = 0.3;
const STEPS_PER_REBUILD = 3;
const PER_STEP = 5e4;

/** How far the surface moves outwards in one step, in Å, at the point of it that is nearest to a node. */
export type Motion = (node: number) => number;

/**
 * A level-set function that is kept a signed distance near its zero level, and constant beyond. Once it is set up, every
 * operation costs time in proportion to the band.
 */
export class NarrowBand {
  readonly field: Field;
  /** The indices of the band's nodes in `field.values.data`, in increasing order. */
  nodes: Int32Array = new Int32Array(0);
  #inner: number;
  readonly #outer: number;
  /** 1 for the nodes of the rim, and while the band is being rebuilt for those already in it. */
  readonly #barred: Uint8Array;
  #moves = new Float64Array(0);
  #steps = 0;

  /** Takes over a field, whose values need be right only next to the zero level. `reinitialise` mends the rest. */
  constructor(field: Field) {
    this.field = field;
    this.#inner = this.#outer = WIDTH * field.spacing;
    const { data, shape } = field.values;
    const [nx, ny, nz] = shape;
    this.#barred = new Uint8Array(data.length).fill(1);
    for (let k = RIM; k < nz - RIM; k++)
      for (let j = RIM; j < ny - RIM; j++) this.#barred.fill(0, (k * ny + j) * nx + RIM, (k * ny + j + 1) * nx - RIM);
    const near: number[] = [];
    for (let node = 0; node < data.length; node++) {
      data[node] = Math.max(-this.#inner, Math.min(this.#outer, data[node]));
      if (!this.#barred[node] && (Math.abs(data[node]) < this.#outer || this.#touchesSurface(node))) near.push(node);
    }
    this.nodes = new Int32Array(near);
    this.#rebuild();
  }

  #touchesSurface(node: number): boolean {
    const { data, stride } = this.field.values;
    const inside = data[node] < 0;
    for (let axis = 0; axis < 3; axis++)
      if (data[node - stride[axis]] < 0 !== inside || data[node + stride[axis]] < 0 !== inside) return true;
    return false;
  }

  /** The nodes within the band's widths, and their neighbours. */
  #rebuild(): void {
    const { data, stride } = this.field.values;
    const barred = this.#barred;
    const steps = [0, ...stride, ...stride.map((step) => -step)];
    const found = new Int32Array(7 * this.nodes.length);
    let count = 0;
    for (const node of this.nodes) {
      if ((data[node] <= -this.#inner || data[node] >= this.#outer) && !this.#touchesSurface(node)) continue;
      for (let k = 0; k < 7; k++) {
        const other = node + steps[k];
        if (barred[other]) continue;
        barred[other] = 1;
        found[count++] = other;
      }
    }
    this.nodes = found.slice(0, count).sort();
    for (const node of this.nodes) barred[node] = 0;
    for (const node of this.nodes) {
      if (data[node] < 0 && steps.some((step) => barred[node + step]))
        throw new ComputationError('the surface has reached the edge of its grid');
    }
  }

  /** One Gauss–Seidel step of φ_t = sign(φ)(1 − |∇φ|) at a node. Its sign never changes. */
  #relax(node: number, order: 1 | 5): void {
    const { values, spacing } = this.field;
    const value = values.data[node];
    const sign = value < 0 ? -1 : 1;
    const size = sign * value + RELAXATION * spacing * (1 - upwindSlope(this.field, node, sign, order));
    values.data[node] = sign * Math.min(sign < 0 ? this.#inner : this.#outer, Math.max(size, 0.5 * sign * value));
  }

  /** Divides the values next to the surface by their slope where that is far from 1, which hardly moves the surface. */
  #rescale(): void {
    const { data, stride } = this.field.values;
    const jet = createJet();
    const touching = this.nodes.filter((node) => this.#touchesSurface(node));
    const scaled = Float64Array.from(touching, (node) => {
      centralJet(this.field, node, jet);
      // Across a thin sheet central differences cancel, and a one-sided one is the better guess.
      let slope = Math.hypot(jet[1], jet[2], jet[3]);
      for (const step of stride) {
        const steepest = Math.max(Math.abs(data[node + step] - jet[0]), Math.abs(data[node - step] - jet[0]));
        if (steepest > 1.5 * slope * this.field.spacing) slope = steepest / this.field.spacing;
      }
      return jet[0] / slope;
    });
    touching.forEach((node, i) => (data[node] = scaled[i]));
  }

  /**
   * Makes the function a signed distance without moving its zero level: the nodes next to that are held, and the others
   * relax, by first-order upwinding and then by WENO.
   *
   * @param depth how far into the solute the band reaches from now on, in Å, if farther than it did
   * @param rescale whether the values next to the surface are not distances yet
   */
  *reinitialise({ depth = 0, rescale = true } = {}): Steps<void> {
    const { values, spacing } = this.field;
    const { data } = values;
    if (rescale) this.#rescale();
    if (depth > this.#inner) {
      for (let node = 0; node < data.length; node++) if (data[node] <= -this.#inner) data[node] = -depth;
      this.#inner = depth;
    }
    const sweeps = Math.ceil(this.#inner / (RELAXATION * spacing));
    for (let sweep = 0; sweep < 2 * sweeps; sweep++) {
      if (sweep <= sweeps) this.#rebuild();
      const { nodes } = this;
      const order = sweep < sweeps ? 1 : 5;
      yield* inChunks('reinitialising', nodes.length, PER_STEP, (begin, end) => {
        for (let i = begin; i < end; i++) {
          const node = nodes[sweep & 1 ? nodes.length - 1 - i : i];
          if (Math.abs(data[node]) > 2 * spacing || !this.#touchesSurface(node)) this.#relax(node, order);
        }
      });
    }
  }

  /**
   * One explicit Euler step of φ_t + v|∇φ| = 0 in the band's core, and one of reinitialisation round it. The motion is
   * that of the nearest point of the surface, which extends it off the surface along the normals.
   */
  *advance(stage: string, motion: Motion): Steps<void> {
    if (++this.#steps % STEPS_PER_REBUILD === 0) this.#rebuild();
    const { field, nodes } = this;
    const { data } = field.values;
    const { spacing } = field;
    if (this.#moves.length < nodes.length) this.#moves = new Float64Array(2 * nodes.length);
    const moves = this.#moves;
    yield* inChunks(stage, nodes.length, PER_STEP, (begin, end) => {
      for (let i = begin; i < end; i++)
        moves[i] = Math.abs(data[nodes[i]]) < CORE * spacing ? this.#change(nodes[i], motion) : NaN;
    });
    for (let i = 0; i < nodes.length; i++) if (!Number.isNaN(moves[i])) data[nodes[i]] += moves[i];
    for (let k = 0; k < nodes.length; k++) {
      const i = this.#steps & 1 ? nodes.length - 1 - k : k;
      if (Number.isNaN(moves[i])) this.#relax(nodes[i], Math.abs(data[nodes[i]]) < SHARP * spacing ? 5 : 1);
    }
  }

  /** The change in a core node's value; NaN on a ridge of the distance, where no one point of the surface is nearest. */
  #change(node: number, motion: Motion): number {
    const { field } = this;
    const { spacing, values } = field;
    const { data, stride } = values;
    const value = data[node];
    let slope2 = 0;
    for (let axis = 0; axis < 3; axis++) slope2 += (data[node + stride[axis]] - data[node - stride[axis]]) ** 2;
    if (slope2 < (1.6 * spacing) ** 2 && !this.#touchesSurface(node)) return NaN;
    const move = Math.max(-LONGEST_MOVE * spacing, Math.min(LONGEST_MOVE * spacing, motion(node)));
    const sign = value < 0 ? -1 : 1;
    const outward = upwindSlope(field, node, sign, 5);
    const slope = move * sign > 0 || Math.abs(move) < 1e-3 * spacing ? outward : upwindSlope(field, node, -sign, 5);
    const excess = Math.max(0, outward - 1 - SLACK) + Math.min(0, outward - 1 + SLACK);
    return -move * Math.min(2, slope) - 0.2 * value * Math.min(2, excess);
  }
}
