// Points and weights on the solvent-excluded surface, from the accessible surface's arcs.
//
// Every point lies on a probe, in the direction −n from its centre, where n is a mix of the unit vectors from up to
// three atoms to that centre. Where probes overlap, their patches are not trimmed: the surface stays closed, and the
// thin lens that two share counts as solvent twice.
import { inChunks } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { ARC_ROW } from '@solvkit/gauss-bonnet';
import type { ExposedArcs } from '@solvkit/gauss-bonnet';

/** The point being visited. */
export interface SurfaceSample {
  /** x, y and z, and then the outward normal times the point's share of the area. */
  readonly values: Float64Array;
  /** The atoms that its probe touches; the same one again if they are fewer than three. */
  readonly atoms: Int32Array;
  /** The unit vector from each to the probe's centre. */
  readonly towards: Float64Array;
  /** The normal times the area is the sum of those vectors times these. */
  readonly shares: Float64Array;
}

/** Points on a whole sphere, for the contact patches. */
const DOTS = 160;

/** The longest piece of a torus, in Å, and of a concave patch's side, in radians, that one rule covers. */
const PIECE = { torus: 1.7, concave: 0.75 };

/** Gauss's two points on the unit interval. */
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

/** A point this near to a circle is on it. */
const ON_CIRCLE = 1e-10;

const ROW = ARC_ROW.length;

function fibonacci(count: number): Float64Array {
  const dots = new Float64Array(3 * count);
  for (let k = 0; k < count; k++) {
    const z = 1 - (2 * k + 1) / count;
    dots.set(
      [
        Math.sqrt(1 - z * z) * Math.cos(2.399963229728653 * k),
        Math.sqrt(1 - z * z) * Math.sin(2.399963229728653 * k),
        z,
      ],
      3 * k,
    );
  }
  return dots;
}

const dot = (a: Float64Array, i: number, b: Float64Array, j: number) =>
  a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];

const { axis: AXIS, height: HEIGHT } = ARC_ROW;

/** Keeps those of the first `count` exposed dots that a cap does not hide, and returns how many they are. */
function cull(exposed: Int32Array, count: number, dots: Float64Array, rows: Float64Array, cap: number): number {
  const x = rows[cap + AXIS];
  const y = rows[cap + AXIS + 1];
  const z = rows[cap + AXIS + 2];
  const height = rows[cap + HEIGHT];
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const at = (exposed[kept] = exposed[k]);
    kept += +(x * dots[at] + y * dots[at + 1] + z * dots[at + 2] < height);
  }
  return kept;
}

class Sampler implements SurfaceSample {
  readonly values = new Float64Array(6);
  readonly atoms = new Int32Array(3);
  readonly towards = new Float64Array(9);
  readonly shares = new Float64Array(3);
  readonly #dots = fibonacci(DOTS);
  /** Where each dot is among them. */
  readonly #all = new Int32Array(DOTS).map((_, k) => 3 * k);
  readonly #exposed = new Int32Array(DOTS);
  readonly #balls: Balls;
  readonly #probe: number;
  readonly #rows: Float64Array;
  readonly #visit: (sample: SurfaceSample) => void;

  constructor(balls: Balls, probe: number, rows: Float64Array, visit: (sample: SurfaceSample) => void) {
    [this.#balls, this.#probe, this.#rows, this.#visit] = [balls, probe, rows, visit];
  }

  /** Visits the point whose normal lies along this mix of the three vectors. */
  #emit(a: number, b: number, c: number, area: number): void {
    const { values, towards, shares } = this;
    const x = a * towards[0] + b * towards[3] + c * towards[6];
    const y = a * towards[1] + b * towards[4] + c * towards[7];
    const z = a * towards[2] + b * towards[5] + c * towards[8];
    const inverse = 1 / Math.sqrt(x * x + y * y + z * z);
    const { positions, radii } = this.#balls;
    const atom = this.atoms[0];
    const reach = radii[atom] + this.#probe;
    values[0] = positions[3 * atom] + reach * towards[0] - this.#probe * inverse * x;
    values[1] = positions[3 * atom + 1] + reach * towards[1] - this.#probe * inverse * y;
    values[2] = positions[3 * atom + 2] + reach * towards[2] - this.#probe * inverse * z;
    values[3] = area * inverse * x;
    values[4] = area * inverse * y;
    values[5] = area * inverse * z;
    shares[0] = area * inverse * a;
    shares[1] = area * inverse * b;
    shares[2] = area * inverse * c;
    this.#visit(this);
  }

  /** Puts the probe on an arc's circle, at angle t. */
  #roll(row: number, t: number): void {
    const rows = this.#rows;
    const cos = Math.cos(t);
    const sin = Math.sin(t);
    for (let k = 0; k < 3; k++)
      this.towards[k] =
        rows[row + ARC_ROW.height] * rows[row + ARC_ROW.axis + k] +
        cos * rows[row + ARC_ROW.u + k] +
        sin * rows[row + ARC_ROW.v + k];
  }

  /** Makes `atom` the second or third that the probe touches. */
  #touch(rank: number, atom: number): void {
    const { positions, radii } = this.#balls;
    const first = this.atoms[0];
    this.atoms[rank] = atom;
    for (let k = 0; k < 3; k++) {
      const centre = positions[3 * first + k] + (radii[first] + this.#probe) * this.towards[k];
      this.towards[3 * rank + k] = (centre - positions[3 * atom + k]) / (radii[atom] + this.#probe);
    }
  }

  /** The exposed dots share the patch's exact area, with the middles of its arcs standing in for slivers. */
  contact(atom: number, begin: number, arcs: number, end: number, solidAngle: number): void {
    const rows = this.#rows;
    const dots = this.#dots;
    const exposed = this.#exposed;
    let count = DOTS;
    exposed.set(this.#all);
    for (let row = begin; row < arcs; row += ROW) count = cull(exposed, count, dots, rows, row);
    this.atoms.fill(atom);
    const area = (solidAngle * this.#balls.radii[atom] ** 2) / (count || (end - arcs) / ROW);
    for (let k = 0; k < count; k++) {
      for (let axis = 0; axis < 3; axis++) this.towards[axis] = dots[exposed[k] + axis];
      this.#emit(1, 0, 0, area);
    }
    for (let row = arcs; count === 0 && row < end; row += ROW) {
      this.#roll(row, Math.atan(rows[row + ARC_ROW.low]) + Math.atan(rows[row + ARC_ROW.high]));
      this.#emit(1, 0, 0, area);
    }
  }

  /** The band that the probe sweeps along an arc, by Gauss's rule both ways. */
  torus(row: number): void {
    const rows = this.#rows;
    const probe = this.#probe;
    const { towards } = this;
    const from = 2 * Math.atan(rows[row + ARC_ROW.low]);
    const to = 2 * Math.atan(rows[row + ARC_ROW.high]);
    const atom = rows[row + ARC_ROW.atom];
    const other = rows[row + ARC_ROW.neighbour];
    const ring = (this.#balls.radii[atom] + probe) * Math.sqrt(1 - rows[row + ARC_ROW.height] ** 2);
    const along = GAUSS.length * Math.ceil(((to - from) * Math.max(ring - probe, 0.5 * ring)) / PIECE.torus);
    this.atoms.fill(atom);
    for (let k = 0; k < along; k++) {
      this.#roll(row, from + (2 * (to - from) * ((k >> 1) + GAUSS[k & 1])) / along);
      this.#touch(1, other);
      // The normal's tilt from the plane of the ring, at either atom.
      const first = Math.asin(rows[row + ARC_ROW.height]);
      const span = first - Math.asin(Math.max(-1, Math.min(1, dot(towards, 3, rows, row + ARC_ROW.axis))));
      const across = GAUSS.length * Math.ceil((span * probe) / PIECE.torus);
      for (let m = 0; m < across; m++) {
        const tilt = (2 * span * ((m >> 1) + GAUSS[m & 1])) / across;
        const area = ((ring - probe * Math.cos(first - tilt)) * (to - from) * probe * span) / (along * across);
        this.#emit(Math.sin(span - tilt), Math.sin(tilt), 0, area);
      }
    }
  }

  /** The probe's own triangle where an arc begins, if this atom is the first of the three. */
  concave(row: number, begin: number, arcs: number): void {
    const rows = this.#rows;
    const atom = rows[row + ARC_ROW.atom];
    const other = rows[row + ARC_ROW.neighbour];
    this.#roll(row, 2 * Math.atan(rows[row + ARC_ROW.low]));
    for (let cap = begin; cap < arcs; cap += ROW) {
      const third = rows[cap + ARC_ROW.neighbour];
      if (
        third === other ||
        third < atom ||
        Math.abs(dot(rows, cap + ARC_ROW.axis, this.towards, 0) - rows[cap + ARC_ROW.height]) > ON_CIRCLE
      )
        continue;
      this.#touch(1, other);
      this.#touch(2, third);
      return this.#triangle();
    }
  }

  /** Cuts the flat triangle of the three vectors evenly. A piece's solid angle follows from its middle. */
  #triangle(): void {
    const n = this.towards;
    const ab = dot(n, 0, n, 3);
    const bc = dot(n, 3, n, 6);
    const ca = dot(n, 6, n, 0);
    const volume = Math.sqrt(Math.max(0, 1 + 2 * ab * bc * ca - ab * ab - bc * bc - ca * ca));
    const cuts = Math.ceil(Math.acos(Math.max(-1, Math.min(ab, bc, ca))) / PIECE.concave);
    const exact = 2 * Math.atan2(volume, 1 + ab + bc + ca) * this.#probe ** 2;
    // The first pass adds up the pieces' weights, and the second scales them to the exact area.
    for (let pass = 0, total = 0; pass < 2; pass++) {
      for (let i = 0; i < cuts; i++) {
        for (let j = 0; j < 2 * (cuts - i) - 1; j++) {
          const a = i + (j & 1 ? 2 / 3 : 1 / 3);
          const b = (j >> 1) + (j & 1 ? 2 / 3 : 1 / 3);
          const c = cuts - a - b;
          const length2 = a * a + b * b + c * c + 2 * (a * b * ab + b * c * bc + c * a * ca) + 1e-12;
          if (pass === 0) total += 1 / (length2 * Math.sqrt(length2));
          else this.#emit(a, b, c, exact / (total * length2 * Math.sqrt(length2)));
        }
      }
    }
  }
}

/** Visits the points, near ones together, and in the same order every time. */
export function* sampleSurface(
  balls: Balls,
  probe: number,
  { rows, atomAreas }: ExposedArcs,
  visit: (sample: SurfaceSample) => void,
): Steps<void> {
  const sampler = new Sampler(balls, probe, rows, visit);
  const solidAngle = (atom: number) => atomAreas[atom] / (balls.radii[atom] + probe) ** 2;
  const listed = new Uint8Array(atomAreas.length);
  let begin = 0;
  yield* inChunks('sampling the surface', rows.length, 4000 * ROW, (_, stop) => {
    for (let end; begin < stop; begin = end) {
      const atom = rows[begin];
      let arcs = begin;
      while (rows[arcs] === atom && rows[arcs + ARC_ROW.low] === rows[arcs + ARC_ROW.high]) arcs += ROW;
      for (end = arcs; rows[end] === atom;) end += ROW;
      listed[atom] = 1;
      if (atomAreas[atom] > 0) sampler.contact(atom, begin, arcs, end, solidAngle(atom));
      for (let row = arcs; probe > 0 && row < end; row += ROW) {
        if (rows[row + ARC_ROW.neighbour] < atom) continue;
        sampler.torus(row);
        sampler.concave(row, begin, arcs);
      }
    }
  });
  for (const [atom, area] of atomAreas.entries())
    if (area > 0 && !listed[atom]) sampler.contact(atom, 0, 0, 0, solidAngle(atom));
}
