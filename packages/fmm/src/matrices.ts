// The matrices that move expansions, in the layout that assembly/translate.ts reads.
import { gaussLegendre } from '@solvkit/numerics';
import { legendre, regularRadial, singularRadial, termsBelow } from './basis';

const evenAbove = (n: number) => n + (n % 2);

/** Wigner's d matrix of spin `size`/2 from that of half a unit less, both with rows of `stride` and a border of zeros. */
function addHalfSpin(d: Float64Array, stride: number, size: number, cos: number, sin: number): void {
  for (let i = size; i >= 0; i--) {
    const [down, up] = [Math.sqrt(size - i) / size, Math.sqrt(i) / size];
    for (let k = size, at = (i + 1) * stride + k + 1; k >= 0; k--, at--) {
      const stay = down * cos * d[at] - up * sin * d[at - stride];
      const move = down * sin * d[at - 1] + up * cos * d[at - stride - 1];
      d[at] = Math.sqrt(size - k) * stay + Math.sqrt(k) * move;
    }
  }
}

/** Takes an expansion to the frame whose z axis is tilted towards x by `angle`. */
function rotationMatrix(angle: number, order: number): Float64Array {
  const stride = 2 * order + 2;
  const d = new Float64Array(stride * stride);
  d[stride + 1] = 1;
  const matrix = [1, 0, 0, 0];
  for (let n = 1; n <= order; n++) {
    for (const size of [2 * n - 1, 2 * n]) addHalfSpin(d, stride, size, Math.cos(angle / 2), Math.sin(angle / 2));
    for (let pair = 0; pair <= n; pair += 2) {
      for (let k = 0; k <= n; k++) {
        for (let m = pair; m < pair + 2; m++) {
          const weight = m > n ? 0 : (m % 2 ? -1 : 1) * (m ? 1 : Math.SQRT1_2) * (k ? 1 : Math.SQRT1_2);
          const column = n + Math.min(m, n) + 1;
          const plus = (k % 2 ? -1 : 1) * d[(n + k + 1) * stride + column];
          const minus = d[(n - k + 1) * stride + column];
          matrix.push(weight * (plus + minus), weight * (plus - minus));
        }
      }
    }
  }
  return Float64Array.from(matrix);
}

/** From multipole to local, from a child's multipole to its parent's, or from a parent's local to its child's. */
type Shift = 'across' | 'up' | 'down';

/** The radius of the sphere around a cell, and the distance to its parent's centre, in units of its edge. */
const HALF_DIAGONAL = Math.sqrt(3) / 2;

/**
 * Shifts an expansion by `distance` along z. Each function about the old centre is projected on the harmonics of the
 * sphere around the new cell, by quadrature. Rounding is then small on that sphere, and smaller inside it.
 *
 * @param kappa like `distance`, in units of the smaller cell's edge
 */
function shiftMatrix(kind: Shift, distance: number, kappa: number, order: number): Float64Array {
  const starts = [0];
  for (let width = order + 1; width > 0; width--) starts.push(starts[starts.length - 1] + width * evenAbove(width));
  const matrix = new Float64Array(starts[order + 1]);
  const own = regularRadial(HALF_DIAGONAL, kappa, order);
  const { nodes, weights } = gaussLegendre(Math.ceil(1.5 * order + kappa) + 10);
  const values = new Float64Array(order + 1);
  const tests = new Float64Array(order + 1);
  const [rows, columns] = kind === 'up' ? [values, tests] : [tests, values];
  nodes.forEach((cos, node) => {
    const sin = Math.sqrt(1 - cos * cos);
    const [x, z] = [HALF_DIAGONAL * sin, HALF_DIAGONAL * cos + distance];
    const r = Math.hypot(x, z);
    const radial = kind === 'across' ? singularRadial(r, kappa, order) : regularRadial(r / 2, 2 * kappa, order);
    const [there, here] = [legendre(z / r, x / r, order), legendre(cos, sin, order)];
    for (let m = 0; m <= order; m++) {
      const weight = weights[node] * (m % 2 ? -1 : 1) * (kind === 'down' ? 0.5 : 1);
      const width = order + 1 - m;
      for (let n = m; n <= order; n++) {
        values[n - m] = radial[n] * there[termsBelow(n) + m];
        tests[n - m] = (weight * (n + 0.5) * here[termsBelow(n) + m]) / own[n];
      }
      for (let row = 0; row < width; row++) {
        const start = starts[m] + (row - (row % 2)) * width + (row % 2);
        for (let k = 0; k < width; k++) matrix[start + 2 * k] += rows[row] * columns[k];
      }
    }
  });
  return matrix;
}

/** Matrices outlive their plan, up to this many bytes, since moving points need a new plan at every step. */
const REMEMBERED_BYTES = 16e6;
const remembered = new Map<string, Float64Array>();
let rememberedBytes = 0;

function remember(key: string, build: () => Float64Array): Float64Array {
  const known = remembered.get(key);
  if (known) return known;
  const matrix = build();
  if (rememberedBytes + matrix.byteLength > REMEMBERED_BYTES) {
    remembered.clear();
    rememberedBytes = 0;
  }
  remembered.set(key, matrix);
  rememberedBytes += matrix.byteLength;
  return matrix;
}

/** The matrices that one plan uses. Each is known by its offset in bytes, were they laid end to end. */
export class Matrices {
  readonly all: Float64Array[] = [];
  bytes = 0;
  readonly #order: number;
  readonly #offsets = new Map<string, number>();

  constructor(order: number) {
    this.#order = order;
  }

  #offset(key: string, build: () => Float64Array): number {
    const known = this.#offsets.get(key);
    if (known !== undefined) return known;
    const offset = this.bytes;
    const matrix = remember(`${this.#order} ${key}`, build);
    this.all.push(matrix);
    this.bytes += matrix.byteLength;
    this.#offsets.set(key, offset);
    return offset;
  }

  /** Towards a direction in whole numbers. */
  rotation(x: number, y: number, z: number): number {
    const signedCos2 = (z * Math.abs(z)) / (x * x + y * y + z * z);
    const angle = Math.acos(Math.sign(z) * Math.sqrt(Math.abs(signedCos2)));
    return this.#offset(`${signedCos2}`, () => rotationMatrix(angle, this.#order));
  }

  shift(kind: Shift, kappa: number, distance = HALF_DIAGONAL): number {
    return this.#offset(`${kind} ${kappa} ${distance}`, () => shiftMatrix(kind, distance, kappa, this.#order));
  }
}
