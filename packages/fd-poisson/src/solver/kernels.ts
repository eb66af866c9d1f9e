// The solver's inner loops in plain TypeScript. assembly/kernels.ts holds their SIMD twins, which normally run.
//
// Arrays are of single-precision numbers, x running fastest, and are passed as byte addresses. A `level` is the
// address of six words: those of the arrays of weights along x, y and z and of shifts, then the bytes in a row and in
// a plane. Its operator is (A·u)ᵢ = shiftᵢ·uᵢ + Σⱼ weightᵢⱼ·(uᵢ − uⱼ). An edge's weight is kept at its lower node, and
// is zero where there is no edge, so a sweep needs no bounds checks, only a plane of finite numbers either side.
import type { KernelSource } from '@solvkit/parallel';
import { FAR_NODES, ORDER } from '../sums/far-field';
import { binaries } from '../generated/wasm';

/** Cut edges come in blocks of four, each block holding these fields, four numbers apiece. */
export const EDGE = {
  crossing: 0,
  direction: 3,
  back: 6,
  forth: 7,
  atCrossing: 8,
  slope: 9,
  atInner: 10,
  atOuter: 11,
  fields: 12,
} as const;

/** Where one field of one edge is, in numbers from the first block. */
export const edgeSlot = (edge: number, field: number): number => 4 * (EDGE.fields * (edge >> 2) + field) + (edge & 3);

function plain(buffer: ArrayBufferLike) {
  const [words, floats, doubles] = [new Uint32Array(buffer), new Float32Array(buffer), new Float64Array(buffer)];

  /** Sets each node of `out` from the node's index, (A·u) there and A's diagonal. */
  function sweep(
    begin: number,
    end: number,
    level: number,
    out: number,
    u: number,
    value: (node: number, product: number, diagonal: number) => number,
  ): void {
    const [wx, wy, wz, shift, row, plane] = words.subarray(level / 4, level / 4 + 6).map((bytes) => bytes / 4);
    const axes = [
      [wx, 1],
      [wy, row],
      [wz, plane],
    ];
    for (let node = begin * plane; node < end * plane; node++) {
      const here = u / 4 + node;
      let diagonal = floats[shift + node];
      let product = diagonal * floats[here];
      for (const [weights, stride] of axes) {
        const below = floats[weights + node - stride];
        const above = floats[weights + node];
        diagonal += below + above;
        product += below * (floats[here] - floats[here - stride]) + above * (floats[here] - floats[here + stride]);
      }
      floats[out / 4 + node] = value(node, product, diagonal || 1);
    }
  }

  /** Each plane's share of a·b goes to its own double, so that the total does not depend on who summed what. */
  function dotByPlane(begin: number, end: number, level: number, a: number, b: number, sums: number): void {
    const plane = words[level / 4 + 5] / 4;
    for (let k = begin; k < end; k++) {
      let sum = 0;
      for (let node = k * plane; node < (k + 1) * plane; node++) sum += floats[a / 4 + node] * floats[b / 4 + node];
      doubles[sums / 8 + k] = sum;
    }
  }

  /** Entry `index` of a table of taps is a first source index and three weights. This is the weighted sum. */
  function tapped(taps: number, index: number, source: (at: number) => number): number {
    const tap = taps / 4 + 4 * index;
    let sum = 0;
    for (let k = 0; k < 3; k++) if (floats[tap + 1 + k] !== 0) sum += floats[tap + 1 + k] * source(words[tap] + k);
    return sum;
  }

  return {
    /** Over planes: a damped Jacobi step from zero. */
    start(begin: number, end: number, level: number, out: number, rhs: number, omega: number): void {
      sweep(begin, end, level, out, rhs, (node, _, diagonal) => (omega * floats[rhs / 4 + node]) / diagonal);
    },
    /** Over planes: a damped Jacobi step from u, and rhs·out. */
    relax(
      begin: number,
      end: number,
      level: number,
      out: number,
      u: number,
      rhs: number,
      omega: number,
      sums: number,
    ): void {
      sweep(
        begin,
        end,
        level,
        out,
        u,
        (node, product, diagonal) => floats[u / 4 + node] + (omega * (floats[rhs / 4 + node] - product)) / diagonal,
      );
      dotByPlane(begin, end, level, rhs, out, sums);
    },
    /** Over planes: out = rhs − A·u. */
    residual(begin: number, end: number, level: number, out: number, u: number, rhs: number): void {
      sweep(begin, end, level, out, u, (node, product) => floats[rhs / 4 + node] - product);
    },
    /** Over planes: out = A·u, and u·out. */
    multiply(begin: number, end: number, level: number, out: number, u: number, sums: number): void {
      sweep(begin, end, level, out, u, (_, product) => product);
      dotByPlane(begin, end, level, u, out, sums);
    },
    /** Over pages of new memory: writes a zero to each, so that the system has to provide it. */
    claim(begin: number, end: number, first: number, page: number): void {
      for (let i = begin; i < end; i++) floats[(first + page * i) / 4] = 0;
    },
    /** Over planes: out = a + factor·b. */
    combine(begin: number, end: number, level: number, out: number, a: number, factor: number, b: number): void {
      const plane = words[level / 4 + 5] / 4;
      for (let node = begin * plane; node < end * plane; node++)
        floats[out / 4 + node] = floats[a / 4 + node] + factor * floats[b / 4 + node];
    },
    /** Over rows: resamples along x. */
    mapAlong(
      begin: number,
      end: number,
      out: number,
      outWidth: number,
      source: number,
      sourceWidth: number,
      taps: number,
    ): void {
      for (let row = begin; row < end; row++) {
        const read = (i: number) => floats[source / 4 + row * sourceWidth + i];
        for (let i = 0; i < outWidth; i++) floats[out / 4 + row * outWidth + i] = tapped(taps, i, read);
      }
    },
    /** Over planes of `out`: resamples along y and z, and adds `keep` times what was there. */
    mapAcross(
      begin: number,
      end: number,
      out: number,
      outRows: number,
      source: number,
      sourceRows: number,
      width: number,
      tapsY: number,
      tapsZ: number,
      keep: number,
    ): void {
      for (let row = begin * outRows; row < end * outRows; row++) {
        for (let i = 0, at = out / 4 + row * width; i < width; i++, at++) {
          const inPlane = (k: number) =>
            tapped(tapsY, row % outRows, (j) => floats[source / 4 + (k * sourceRows + j) * width + i]);
          floats[at] = keep * floats[at] + tapped(tapsZ, Math.floor(row / outRows), inPlane);
        }
      }
    },
    /**
     * Over blocks of cut edges: adds a polynomial to what `coulomb` gave, taking it as quadratic along each edge. Its
     * variables are the coordinates times their scales, and `terms` go by rising powers, that of x fastest.
     */
    addPolynomial(
      begin: number,
      end: number,
      blocks: number,
      terms: number,
      scaleX: number,
      scaleY: number,
      scaleZ: number,
    ): void {
      for (let edge = 4 * begin; edge < 4 * end; edge++) {
        const slot = (field: number) => blocks / 4 + edgeSlot(edge, field);
        const [back, forth] = [floats[slot(EDGE.back)], floats[slot(EDGE.forth)]];
        for (let term = 0; term < FAR_NODES; term++) {
          let [value, slope, bend] = [floats[terms / 4 + term], 0, 0];
          for (const [axis, scale] of [scaleX, scaleY, scaleZ].entries()) {
            const [t, rate] = [scale * floats[slot(EDGE.crossing + axis)], scale * floats[slot(EDGE.direction + axis)]];
            for (let power = Math.floor(term / ORDER ** axis) % ORDER; power > 0; power--)
              [value, slope, bend] = [value * t, slope * t + value * rate, bend * t + slope * rate];
          }
          floats[slot(EDGE.atCrossing)] += value;
          floats[slot(EDGE.slope)] += slope;
          floats[slot(EDGE.atInner)] += value - back * (slope - back * bend);
          floats[slot(EDGE.atOuter)] += value + forth * (slope + forth * bend);
        }
      }
    },
    /**
     * Over planes: the weights of uncut edges, and the ions' screening as shifts. `labels` and `ionFree` hold a byte for
     * each node. `tables` holds 256 permittivities, then for each axis its cells' widths and one over its edges' lengths.
     */
    assemble(
      begin: number,
      end: number,
      level: number,
      labels: number,
      ionFree: number,
      tables: number,
      planes: number,
      screening: number,
    ): void {
      const [wx, wy, wz, shift, row, plane] = words.subarray(level / 4, level / 4 + 6).map((bytes) => bytes / 4);
      const [bytes, rows] = [new Uint8Array(buffer), plane / row];
      for (let node = begin * plane; node < end * plane; node++) {
        const x = tables / 4 + 256 + (node % row);
        const y = tables / 4 + 256 + 2 * row + (Math.floor(node / row) % rows);
        const z = tables / 4 + 256 + 2 * (row + rows) + Math.floor(node / plane);
        const dielectric = floats[tables / 4 + bytes[labels + node]];
        floats[wx + node] = dielectric * floats[x + row] * floats[y] * floats[z];
        floats[wy + node] = dielectric * floats[x] * floats[y + rows] * floats[z];
        floats[wz + node] = dielectric * floats[x] * floats[y] * floats[z + planes];
        floats[shift + node] =
          bytes[labels + node] | bytes[ionFree + node] ? 0 : screening * floats[x] * floats[y] * floats[z];
      }
    },
    /** Over blocks of cut edges: as `coulomb`, but only Σ q/r at each crossing. */
    potential(begin: number, end: number, blocks: number, charges: number, count: number, core2: number): void {
      this.coulomb(begin, end, blocks, charges, count, core2);
    },
    /**
     * Over blocks of cut edges: Σ q/r at each crossing, its slope along the edge, and its values `back` before and
     * `forth` after. Charges are rows of x, y, z, q, and no r² counts as less than `core2`.
     */
    coulomb(begin: number, end: number, blocks: number, charges: number, count: number, core2: number): void {
      for (let edge = 4 * begin; edge < 4 * end; edge++) {
        const slot = (field: number) => blocks / 4 + edgeSlot(edge, field);
        const [x, y, z, dx, dy, dz, back, forth] = Array.from({ length: 8 }, (_, field) => floats[slot(field)]);
        const sums = [0, 0, 0, 0];
        for (let at = charges / 4; at < charges / 4 + 4 * count; at += 4) {
          const along = (x - floats[at]) * dx + (y - floats[at + 1]) * dy + (z - floats[at + 2]) * dz;
          const r2 = (x - floats[at]) ** 2 + (y - floats[at + 1]) ** 2 + (z - floats[at + 2]) ** 2;
          sums[0] += floats[at + 3] / Math.sqrt(Math.max(r2, core2));
          sums[1] -= (floats[at + 3] * along) / Math.max(r2, core2) ** 1.5;
          sums[2] += floats[at + 3] / Math.sqrt(Math.max(r2 + back * (back - 2 * along), core2));
          sums[3] += floats[at + 3] / Math.sqrt(Math.max(r2 + forth * (forth + 2 * along), core2));
        }
        for (const [k, sum] of sums.entries()) floats[slot(EDGE.atCrossing + k)] = sum;
      }
    },
  };
}

export type GridKernels = ReturnType<typeof plain>;

export const gridKernels: KernelSource<GridKernels> = { binaries, plain };
