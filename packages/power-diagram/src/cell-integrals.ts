import { PLANE } from './cell';
import type { PowerCell } from './cell';
import { FIRST_PLANE } from './polyhedron';

/** Told of the parts of a cell's boundary that meet its ball. Lengths are the cell's. */
export interface BoundaryListener {
  /**
   * An arc of the face's circle, from (x, y, z) anticlockwise about the face's normal. `vertex` is one of the cell's
   * that lies beyond it.
   */
  arc(face: number, x: number, y: number, z: number, sweep: number, vertex: number): void;
  face?(face: number): void;
  /** A term of the area, which belongs to the part of the cell outside the ball that holds `vertex`. */
  shadow?(vertex: number, area: number): void;
  /** An edge that stays outside the ball. */
  outside?(from: number, to: number): void;
}

/**
 * The area, the volume and both gradients of the unit ball within its power cell, by one walk round each face.
 *
 * The sphere's part in the cell is the shadow, cast from the centre, of the faces' parts outside the ball. Summing
 * those signed solid angles edge by edge gives the area of Klenin et al. (2011), eq. 16, with no contours to order
 * and no multiple of 4π to guess, and every term is continuous in the cell's vertices.
 */
export class CellIntegrals {
  area = 0;
  volume = 0;
  /** Derivatives of the whole union's area and volume by this ball's position. */
  readonly areaGradient = new Float64Array(3);
  readonly volumeGradient = new Float64Array(3);
  readonly #cell: PowerCell;
  readonly #listener?: BoundaryListener;
  #walked = new Uint8Array(0);
  #meetsBall = false;
  #hasArcs = false;
  /** The face being walked: its normal, its offset and, summed over its edges so far, twice its solid angle. */
  readonly #face = new Float64Array(5);

  constructor(cell: PowerCell, listener?: BoundaryListener) {
    this.#cell = cell;
    this.#listener = listener;
  }

  /** Integrates over the cell as it was last built. */
  integrate(): void {
    const { polyhedron, planeCount } = this.#cell;
    const { live, size, made } = polyhedron;
    this.area = this.volume = 0;
    for (let axis = 0; axis < 3; axis++) this.areaGradient[axis] = this.volumeGradient[axis] = 0;
    if (made === 8) {
      // No plane reached even the cube.
      this.area = 4 * Math.PI;
      this.volume = this.area / 3;
      return;
    }
    this.#meetsBall = this.#hasArcs = false;
    if (this.#walked.length < 3 * made) this.#walked = new Uint8Array(6 * made);
    const walked = this.#walked.fill(0, 0, 3 * made);
    for (let i = 0; i < size; i++) {
      for (let edge = 3 * live[i]; edge < 3 * live[i] + 3; edge++) if (!walked[edge]) this.#walkFace(edge);
    }
    // Without an arc the shadows cancel, or cover the sphere: leave no rounding error on a buried atom.
    if (!this.#hasArcs && planeCount > 0) this.area = this.area > 2 * Math.PI ? 4 * Math.PI : 0;
    this.area = Math.max(0, this.area);
    // Cones from the centre over the exposed surface and over the faces: eqs 23, 24 and 26.
    this.volume = this.#meetsBall || this.area > 0 ? Math.max(0, this.volume + this.area / 3) : 0;
  }

  /**
   * Adds the solid angle of the triangle from the foot of the face to a piece of an edge outside the ball.
   * Returns the angle of the piece as seen from the foot, if the face's plane cuts the ball.
   */
  #shadow(vertex: number, ax: number, ay: number, az: number, bx: number, by: number, bz: number): number {
    const face = this.#face;
    const height = Math.abs(face[3]);
    const cross = face[0] * (ay * bz - az * by) + face[1] * (az * bx - ax * bz) + face[2] * (ax * by - ay * bx);
    const dot = ax * bx + ay * by + az * bz;
    const a = Math.sqrt(ax * ax + ay * ay + az * az);
    const b = Math.sqrt(bx * bx + by * by + bz * bz);
    const half = Math.atan2(cross, a * b + dot + height * (a + b));
    const angle = height < 1 ? Math.atan2(cross, dot - height * height) : 0;
    face[4] += half;
    this.#listener?.shadow?.(vertex, (face[3] < 0 ? -1 : 1) * (2 * half - angle * (1 - height)));
    return angle;
  }

  #walkFace(firstEdge: number): void {
    const { polyhedron, planes } = this.#cell;
    const { points, links } = polyhedron;
    const label = polyhedron.faces[firstEdge];
    const face = this.#face;
    let at = firstEdge - (firstEdge % 3);
    for (let k = 0; k < 4; k++) face[k] = label < FIRST_PLANE ? 0 : planes[PLANE * label + k];
    if (label < FIRST_PLANE) {
      face[label >> 1] = label & 1 ? 1 : -1;
      face[3] = Math.abs(points[at + (label >> 1)]);
    }
    face[4] = 0;
    const nx = face[0];
    const ny = face[1];
    const nz = face[2];
    const offset = face[3];

    // Of the face's part inside the ball: its chords' sum, twice the area that they sweep, and its arcs' angle.
    let chordX = 0;
    let chordY = 0;
    let chordZ = 0;
    let fan = 0;
    let angle = 0;
    // The arc under way starts at `exit`. What was swept before the first chord closes the last arc.
    let chords = 0;
    let exitX = 0;
    let exitY = 0;
    let exitZ = 0;
    let sweep = 0;
    let lead = 0;
    let edge = firstEdge;
    do {
      this.#walked[edge] = 1;
      const ax = points[at];
      const ay = points[at + 1];
      const az = points[at + 2];
      const from = at / 3;
      const vertex = links[edge];
      edge = polyhedron.edgeAlong(vertex, label);
      at = 3 * vertex;
      const dx = points[at] - ax;
      const dy = points[at + 1] - ay;
      const dz = points[at + 2] - az;
      const length2 = dx * dx + dy * dy + dz * dz;
      const along = ax * dx + ay * dy + az * dz;
      const power = ax * ax + ay * ay + az * az - 1;
      let enter = 0;
      let leave = 1;
      if (power > 0 || power + 2 * along + length2 > 0) {
        const discriminant = along * along - length2 * power;
        const root = discriminant > 0 ? Math.sqrt(discriminant) : 0;
        enter = root > 0 ? Math.max(0, (-along - root) / length2) : 1;
        leave = root > 0 ? Math.min(1, (-along + root) / length2) : 0;
        if (enter >= leave) {
          this.#listener?.outside?.(from, vertex);
          sweep += this.#shadow(from, ax, ay, az, ax + dx, ay + dy, az + dz);
          continue;
        }
        if (enter > 0) sweep += this.#shadow(from, ax, ay, az, ax + enter * dx, ay + enter * dy, az + enter * dz);
      }
      if (chords++ === 0) lead = sweep;
      else if (sweep > 0) this.#listener?.arc(label, exitX, exitY, exitZ, sweep, from);
      angle += sweep;
      const share = leave - enter;
      chordX += share * dx;
      chordY += share * dy;
      chordZ += share * dz;
      fan += share * (nx * (ay * dz - az * dy) + ny * (az * dx - ax * dz) + nz * (ax * dy - ay * dx));
      exitX = ax + leave * dx;
      exitY = ay + leave * dy;
      exitZ = az + leave * dz;
      sweep = leave < 1 ? this.#shadow(vertex, exitX, exitY, exitZ, ax + dx, ay + dy, az + dz) : 0;
    } while (edge !== firstEdge);

    // A face without chords goes right round the circle, or misses it.
    if (chords === 0) sweep = sweep > Math.PI ? 2 * Math.PI : 0;
    angle += sweep;
    this.area += (offset < 0 ? -1 : 1) * (2 * face[4] - angle * (1 - Math.abs(offset)));
    if (chords === 0 && angle === 0) return;
    if (sweep + lead > 0) this.#listener?.arc(label, exitX, exitY, exitZ, sweep + lead, at / 3);
    this.#listener?.face?.(label);
    this.#meetsBall = true;
    this.#hasArcs ||= angle > 0;

    const faceArea = 0.5 * (fan + (1 - offset * offset) * angle);
    this.volume += (offset * faceArea) / 3;
    this.volumeGradient[0] -= faceArea * nx;
    this.volumeGradient[1] -= faceArea * ny;
    this.volumeGradient[2] -= faceArea * nz;
    if (angle === 0) return;
    // Eq. 9, for this sphere and the neighbour's together. Its bracket is 1 − (ρ² − ρᵢ²)/bᵢ², misprinted with a plus.
    const distance = planes[PLANE * label + 4];
    const other = planes[PLANE * label + 5];
    const pull = (angle * (distance - offset + other * offset)) / distance;
    const turn = (1 - other) / distance;
    this.areaGradient[0] += turn * (ny * chordZ - nz * chordY) - pull * nx;
    this.areaGradient[1] += turn * (nz * chordX - nx * chordZ) - pull * ny;
    this.areaGradient[2] += turn * (nx * chordY - ny * chordX) - pull * nz;
  }
}
