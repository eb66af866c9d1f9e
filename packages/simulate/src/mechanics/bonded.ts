// Bonds, angles and torsions. Each function returns its energy, and adds its gradient.

const [a, b, c, m, n] = Array.from({ length: 5 }, () => new Float64Array(3));

function offset(positions: Float64Array, from: number, to: number, out: Float64Array): void {
  for (let k = 0; k < 3; k++) out[k] = positions[3 * to + k] - positions[3 * from + k];
}

const dot = (u: Float64Array, v: Float64Array) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];

function cross(u: Float64Array, v: Float64Array, out: Float64Array): void {
  out[0] = u[1] * v[2] - u[2] * v[1];
  out[1] = u[2] * v[0] - u[0] * v[2];
  out[2] = u[0] * v[1] - u[1] * v[0];
}

/** Keeps a straight angle, whose gradient has no direction, from dividing by zero. */
const TINY = 1e-30;

export function bondEnergy(rows: Float64Array, positions: Float64Array, gradient: Float64Array): number {
  let energy = 0;
  for (let at = 0; at < rows.length; at += 4) {
    const i = rows[at] | 0;
    const j = rows[at + 1] | 0;
    offset(positions, i, j, a);
    const length = Math.sqrt(dot(a, a) + TINY);
    const slope = rows[at + 3] * (length - rows[at + 2]);
    energy += (slope * (length - rows[at + 2])) / 2;
    for (let k = 0; k < 3; k++) {
      gradient[3 * i + k] -= (slope * a[k]) / length;
      gradient[3 * j + k] += (slope * a[k]) / length;
    }
  }
  return energy;
}

export function angleEnergy(rows: Float64Array, positions: Float64Array, gradient: Float64Array): number {
  let energy = 0;
  for (let at = 0; at < rows.length; at += 5) {
    const first = rows[at] | 0;
    const middle = rows[at + 1] | 0;
    const last = rows[at + 2] | 0;
    offset(positions, middle, first, a);
    offset(positions, middle, last, b);
    const aa = dot(a, a);
    const ab = dot(a, b);
    const bb = dot(b, b);
    const excess = Math.acos(Math.max(-1, Math.min(1, ab / Math.sqrt(aa * bb)))) - rows[at + 3];
    energy += (rows[at + 4] * excess * excess) / 2;
    const scale = (rows[at + 4] * excess) / Math.sqrt(Math.max(TINY, aa * bb - ab * ab));
    for (let k = 0; k < 3; k++) {
      const onFirst = scale * ((ab / aa) * a[k] - b[k]);
      const onLast = scale * ((ab / bb) * b[k] - a[k]);
      gradient[3 * first + k] += onFirst;
      gradient[3 * last + k] += onLast;
      gradient[3 * middle + k] -= onFirst + onLast;
    }
  }
  return energy;
}

/** The gradient is that of Blondel & Karplus (1996), which has no singularity at 0° or 180°. */
export function torsionEnergy(rows: Float64Array, positions: Float64Array, gradient: Float64Array): number {
  let energy = 0;
  for (let at = 0; at < rows.length;) {
    const p = rows[at] | 0;
    const q = rows[at + 1] | 0;
    const r = rows[at + 2] | 0;
    const s = rows[at + 3] | 0;
    offset(positions, p, q, a);
    offset(positions, q, r, b);
    offset(positions, r, s, c);
    cross(a, b, m);
    cross(b, c, n);
    const bb = dot(b, b);
    const angle = Math.atan2(Math.sqrt(bb) * dot(a, n), dot(m, n));
    let slope = 0;
    // Consecutive rows on the same atoms are the terms of one series.
    for (
      ;
      at < rows.length && rows[at] === p && rows[at + 1] === q && rows[at + 2] === r && rows[at + 3] === s;
      at += 7
    ) {
      const phase = rows[at + 4] * angle - rows[at + 5];
      energy += rows[at + 6] * (1 + Math.cos(phase));
      slope -= rows[at + 6] * rows[at + 4] * Math.sin(phase);
    }
    const byM = (-slope * Math.sqrt(bb)) / (dot(m, m) + TINY);
    const byN = (slope * Math.sqrt(bb)) / (dot(n, n) + TINY);
    const before = dot(a, b) / bb;
    const after = dot(c, b) / bb;
    for (let k = 0; k < 3; k++) {
      const shared = after * byN * n[k] - before * byM * m[k];
      gradient[3 * p + k] += byM * m[k];
      gradient[3 * q + k] += shared - byM * m[k];
      gradient[3 * r + k] -= shared + byN * n[k];
      gradient[3 * s + k] += byN * n[k];
    }
  }
  return energy;
}
