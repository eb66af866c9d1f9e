/** Where a search leaves what it finds. The arrays are replaced by longer ones when they fill. */
export class Hits {
  count = 0;
  /** Index of each ball found. */
  balls = new Int32Array(128);
  /** For each: its centre less the point searched from, and its radius. */
  offsets = new Float64Array(4 * 128);

  reserve(more: number): void {
    if (this.count + more <= this.balls.length) return;
    const { balls, offsets } = this;
    this.balls = new Int32Array(2 * (this.count + more));
    this.offsets = new Float64Array(4 * this.balls.length);
    this.balls.set(balls);
    this.offsets.set(offsets);
  }
}

/** Cells are this many of the largest radius across, and a third of that along x, where a run of cells is one loop. */
const CELL_WIDTH = 1.5;
const SLICES = 3;
const CELLS_PER_BALL = 4;

/**
 * Balls of similar size, sorted by the cell that holds their centre. If they are spread too thinly for a grid of
 * `CELLS_PER_BALL` cells each, the grid wraps round, so that memory follows their number and not their extent.
 */
export class CellList {
  /** The balls' indices, cell by cell. */
  readonly members: Int32Array;
  /** x, y, z and radius in that order. */
  readonly #rows: Float64Array;
  readonly #starts: Int32Array;
  readonly #largest: number;
  readonly #origin = Float64Array.of(Infinity, Infinity, Infinity);
  readonly #perLength = new Float64Array(3);
  /** Cells along each axis before and after wrapping. */
  readonly #extent = new Int32Array(3);
  readonly #period = new Int32Array(3);

  constructor(positions: Float64Array, radii: Float64Array, members: Int32Array) {
    const [origin, top] = [this.#origin, Float64Array.of(-Infinity, -Infinity, -Infinity)];
    let largest = 0;
    for (const ball of members) {
      largest = Math.max(largest, radii[ball]);
      for (let axis = 0; axis < 3; axis++) {
        origin[axis] = Math.min(origin[axis], positions[3 * ball + axis]);
        top[axis] = Math.max(top[axis], positions[3 * ball + axis]);
      }
    }
    this.#largest = largest;
    for (let axis = 0; axis < 3; axis++) {
      const span = top[axis] - origin[axis];
      this.#perLength[axis] = Math.min((axis === 0 ? SLICES : 1) / (CELL_WIDTH * largest), 2 ** 29 / span);
      this.#extent[axis] = Math.floor(span * this.#perLength[axis]) + 1;
    }
    const period = this.#period;
    period.set(this.#extent);
    while (period[0] * period[1] * period[2] > CELLS_PER_BALL * members.length + 512) {
      // Unequal factors keep the periods apart, or a chain along a diagonal would wrap onto itself.
      const axis = period.indexOf(Math.max(...period));
      period[axis] = Math.floor(period[axis] * [0.71, 0.77, 0.83][axis]);
    }

    const cells = members.map((ball) => {
      let cell = 0;
      for (let axis = 2; axis >= 0; axis--)
        cell = cell * period[axis] + (this.#cellAlong(axis, positions[3 * ball + axis]) % period[axis]);
      return cell;
    });
    const starts = (this.#starts = new Int32Array(period[0] * period[1] * period[2] + 1));
    for (const cell of cells) starts[cell]++;
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    this.members = new Int32Array(members.length);
    const rows = (this.#rows = new Float64Array(4 * members.length));
    for (let m = members.length - 1; m >= 0; m--) {
      const slot = --starts[cells[m]];
      const ball = (this.members[slot] = members[m]);
      for (let axis = 0; axis < 3; axis++) rows[4 * slot + axis] = positions[3 * ball + axis];
      rows[4 * slot + 3] = radii[ball];
    }
  }

  #cellAlong(axis: number, coordinate: number): number {
    const cell = (coordinate - this.#origin[axis]) * this.#perLength[axis];
    return cell > 0 ? (cell < this.#extent[axis] ? cell | 0 : this.#extent[axis] - 1) : 0;
  }

  /** Adds to `hits` the balls whose surface is less than `reach` outside the point. */
  search(x: number, y: number, z: number, reach: number, hits: Hits): void {
    const range = reach + this.#largest;
    const nx = this.#period[0];
    const ny = this.#period[1];
    const nz = this.#period[2];
    const i0 = this.#cellAlong(0, x - range);
    const j0 = this.#cellAlong(1, y - range);
    const k0 = this.#cellAlong(2, z - range);
    const j1 = Math.min(this.#cellAlong(1, y + range), j0 + ny - 1);
    const k1 = Math.min(this.#cellAlong(2, z + range), k0 + nz - 1);
    const first = i0 % nx;
    const last = first + Math.min(this.#cellAlong(0, x + range) - i0 + 1, nx);
    const starts = this.#starts;
    for (let k = k0; k <= k1; k++) {
      for (let j = j0; j <= j1; j++) {
        const row = ((k < nz ? k : k % nz) * ny + (j < ny ? j : j % ny)) * nx;
        this.#scan(starts[row + first], starts[row + Math.min(last, nx)], x, y, z, reach, hits);
        if (last > nx) this.#scan(starts[row], starts[row + last - nx], x, y, z, reach, hits);
      }
    }
  }

  #scan(begin: number, end: number, x: number, y: number, z: number, reach: number, hits: Hits): void {
    if (begin === end) return;
    hits.reserve(end - begin);
    const rows = this.#rows;
    const { members } = this;
    const { balls, offsets } = hits;
    let { count } = hits;
    for (let slot = begin; slot < end; slot++) {
      const dx = rows[4 * slot] - x;
      const dy = rows[4 * slot + 1] - y;
      const dz = rows[4 * slot + 2] - z;
      const radius = rows[4 * slot + 3];
      // Every candidate is written, and a miss overwritten: a branch here could not be predicted.
      balls[count] = members[slot];
      offsets[4 * count] = dx;
      offsets[4 * count + 1] = dy;
      offsets[4 * count + 2] = dz;
      offsets[4 * count + 3] = radius;
      count += +(dx * dx + dy * dy + dz * dz < (radius + reach) * (radius + reach));
    }
    hits.count = count;
  }
}
