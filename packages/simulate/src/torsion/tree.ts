// Rigid groups joined by hinges. A group's motion is its parent's, after a turn about its own hinge as that lay in the
// structure as given. So bond lengths and angles are kept exactly, and both directions take linear time.
import type { Topology } from '../mechanics/topology';
import { AXES, centroidOf, minus, normalised, pointAt } from '../vectors';
import type { Vector } from '../vectors';
import { isClosure } from './torsions';
import type { Torsion } from './torsions';

interface Joint {
  /** The joint that carries this one, or −1. It comes earlier. */
  readonly parent: number;
  readonly point: Vector;
  readonly axis: Vector;
  /** Unset for the joints on which a further molecule floats. */
  readonly torsion?: Torsion;
  readonly slides?: boolean;
}

function growJoints(topology: Topology, torsions: readonly Torsion[]): [Joint[], Int32Array] {
  const { positions, bonded } = topology;
  const key = (i: number, j: number) => Math.min(i, j) * bonded.length + Math.max(i, j);
  const hinges = new Map(torsions.map((torsion) => [key(torsion.atoms[1], torsion.atoms[2]), torsion]));
  const joints: Joint[] = [];
  const carriers = new Int32Array(bonded.length).fill(-2);
  for (let root = 0; root < bonded.length; root++) {
    if (carriers[root] > -2) continue;
    const molecule = new Set([root]);
    for (const i of molecule) for (const j of bonded[i]) if (!isClosure(topology, i, j)) molecule.add(j);
    carriers[root] = -1;
    // The first molecule stays where it is. Any other slides along, and turns about, three axes.
    const point = centroidOf(Float64Array.from([...molecule].flatMap((i) => pointAt(positions, i))));
    for (const slides of root === 0 ? [] : molecule.size > 1 ? [true, false] : [true])
      for (const axis of AXES) carriers[root] = joints.push({ parent: carriers[root], point, axis, slides }) - 1;
    for (const i of molecule) {
      for (const j of bonded[i]) {
        if (carriers[j] > -2 || isClosure(topology, i, j)) continue;
        const [torsion, end] = [hinges.get(key(i, j)), pointAt(positions, j)];
        const axis = normalised(minus(end, pointAt(positions, i)));
        carriers[j] = torsion ? joints.push({ parent: carriers[i], point: end, axis, torsion }) - 1 : carriers[i];
      }
    }
  }
  return [joints, carriers];
}

/** A molecule's positions as a function of its joints' values: radians, or Å for those that slide. */
export class TorsionTree {
  readonly joints: readonly Joint[];
  /** The last joint that moves each atom, or −1. */
  readonly carriers: Int32Array;
  /** The values that give the structure as it came. */
  readonly start: Float64Array;
  /** At the last placing. */
  readonly positions: Float64Array;
  /** For each joint ω and v, such that a point x beyond it moves at ω × x + v. At the last placing. */
  readonly twists: Float64Array;
  readonly #given: Float64Array;
  /** Rows of a rotation and a shift: twelve numbers for the ground, and then for each joint. */
  readonly #motions: Float64Array;
  readonly #wrenches: Float64Array;
  readonly #own = new Float64Array(12);

  constructor(topology: Topology, torsions: readonly Torsion[]) {
    [this.joints, this.carriers] = growJoints(topology, torsions);
    this.start = Float64Array.from(this.joints, ({ torsion }) => torsion?.angle ?? 0);
    this.#given = topology.positions.slice();
    this.positions = topology.positions.slice();
    this.twists = new Float64Array(6 * this.joints.length);
    this.#wrenches = new Float64Array(6 * (this.joints.length + 1));
    this.#motions = new Float64Array(12 * (this.joints.length + 1));
    this.#motions[0] = this.#motions[5] = this.#motions[10] = 1;
  }

  place(values: ArrayLike<number>): Float64Array {
    const [motions, own, given, { twists, positions, carriers }] = [this.#motions, this.#own, this.#given, this];
    this.joints.forEach(({ parent, point, axis, slides }, joint) => {
      const change = values[joint] - this.start[joint];
      const cos = slides ? 1 : Math.cos(change);
      const sin = slides ? 0 : Math.sin(change);
      for (let r = 0; r < 3; r++) {
        const next = (r + 1) % 3;
        const last = (r + 2) % 3;
        own[4 * r + r] = cos + (1 - cos) * axis[r] * axis[r];
        own[4 * r + next] = (1 - cos) * axis[r] * axis[next] - sin * axis[last];
        own[4 * r + last] = (1 - cos) * axis[r] * axis[last] + sin * axis[next];
        own[4 * r + 3] = slides
          ? change * axis[r]
          : point[r] - own[4 * r] * point[0] - own[4 * r + 1] * point[1] - own[4 * r + 2] * point[2];
      }
      const at = 6 * joint;
      for (let r = 0; r < 3; r++) {
        const from = 12 * (parent + 1) + 4 * r;
        const a = motions[from];
        const b = motions[from + 1];
        const c = motions[from + 2];
        for (let k = 0; k < 4; k++)
          motions[12 * (joint + 1) + 4 * r + k] =
            a * own[k] + b * own[4 + k] + c * own[8 + k] + (k === 3 ? motions[from + 3] : 0);
        const direction = a * axis[0] + b * axis[1] + c * axis[2];
        twists[at + r] = slides ? 0 : direction;
        twists[at + 3 + r] = slides ? direction : a * point[0] + b * point[1] + c * point[2] + motions[from + 3];
      }
      if (slides) return;
      const [x, y, z] = [twists[at + 3], twists[at + 4], twists[at + 5]];
      twists[at + 3] = y * twists[at + 2] - z * twists[at + 1];
      twists[at + 4] = z * twists[at] - x * twists[at + 2];
      twists[at + 5] = x * twists[at + 1] - y * twists[at];
    });
    for (let i = 0; i < carriers.length; i++) {
      for (let r = 0, row = 12 * (carriers[i] + 1); r < 3; r++, row += 4)
        positions[3 * i + r] =
          motions[row] * given[3 * i] +
          motions[row + 1] * given[3 * i + 1] +
          motions[row + 2] * given[3 * i + 2] +
          motions[row + 3];
    }
    return positions;
  }

  /** A Cartesian gradient at the last placing, as one by the joints: the moment and the sum of all that lies beyond each. */
  fold(cartesian: Float64Array, gradient: Float64Array): void {
    const { joints, carriers, positions, twists } = this;
    const wrenches = this.#wrenches.fill(0);
    for (let i = 0; i < carriers.length; i++) {
      for (let r = 0; r < 3; r++) {
        const next = 3 * i + ((r + 1) % 3);
        const last = 3 * i + ((r + 2) % 3);
        wrenches[6 * (carriers[i] + 1) + r] += positions[next] * cartesian[last] - positions[last] * cartesian[next];
        wrenches[6 * (carriers[i] + 1) + 3 + r] += cartesian[3 * i + r];
      }
    }
    for (let joint = joints.length - 1; joint >= 0; joint--) {
      gradient[joint] = 0;
      for (let k = 0; k < 6; k++) {
        gradient[joint] += twists[6 * joint + k] * wrenches[6 * (joint + 1) + k];
        wrenches[6 * (joints[joint].parent + 1) + k] += wrenches[6 * (joint + 1) + k];
      }
    }
  }
}
