// The inner loops over pairs of atoms and surface points. assembly/kernels.ts holds their SIMD twins, which normally run.
import type { KernelSource } from '@solvkit/parallel';
import { binaries } from './generated/wasm';

/** An item is x, y, z and three more numbers. */
export const FIELDS = 6;
export const CLUSTER = 16;

/** Where a field of an item is, among blocks of four items with so many fields. */
export const slot = (index: number, field: number, fields = FIELDS) =>
  4 * (fields * (index >> 2) + field) + (index & 3);

function plain(buffer: ArrayBufferLike) {
  const [floats, doubles] = [new Float32Array(buffer), new Float64Array(buffer)];
  const item = (blocks: number, index: number, fields = FIELDS) =>
    Array.from({ length: fields }, (_, field) => floats[blocks / 4 + slot(index, field, fields)]);
  const square = (a: number[], b: number[]) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
  const flux = (atom: number[], point: number[]) =>
    [0, 1, 2].reduce((sum, k) => sum + (point[k] - atom[k]) * point[3 + k], 0) / square(atom, point) ** 3;
  return {
    /**
     * Over clusters: copies their points, of `count` in rows, into blocks, and pads those. A cluster lies at the mean of
     * its points, has the sum of their other fields, and last the square of `range` times its radius.
     */
    gather(
      begin: number,
      end: number,
      rows: number,
      count: number,
      points: number,
      clusters: number,
      range: number,
      nowhere: number,
    ): void {
      const padding = [nowhere, nowhere, nowhere, 0, 0, 0];
      const row = (p: number) => [...floats.subarray(rows / 4 + FIELDS * p, rows / 4 + FIELDS * (p + 1))];
      for (let index = begin; index < end; index++) {
        const all = Array.from({ length: CLUSTER }, (_, m) =>
          CLUSTER * index + m < count ? row(CLUSTER * index + m) : padding,
        );
        all.forEach((point, m) =>
          point.forEach((x, field) => (floats[points / 4 + slot(CLUSTER * index + m, field)] = x)),
        );
        const members = all.filter((point) => point !== padding);
        const mean = (field: number) => members.reduce((sum, point) => sum + point[field], 0) / members.length;
        const whole =
          members.length > 0 ? padding.map((_, field) => mean(field) * (field < 3 ? 1 : members.length)) : padding;
        const reach2 = range ** 2 * Math.max(0, ...members.map((point) => square(point, whole)));
        [...whole, reach2].forEach((x, field) => (floats[clusters / 4 + slot(index, field, FIELDS + 1)] = x));
      }
    },
    /** Over atoms: Σ (r − rᵢ)·n dA/|r − rᵢ|⁶, by `count` blocks of clusters or, within their range, by their points. */
    surfaceIntegrals(
      begin: number,
      end: number,
      first: number,
      atoms: number,
      clusters: number,
      count: number,
      points: number,
      out: number,
    ): void {
      for (let i = first + begin; i < first + end; i++) {
        const atom = item(atoms, i);
        doubles[out / 8 + i] = 0;
        for (let k = 0; k < 4 * count; k++) {
          const cluster = item(clusters, k, FIELDS + 1);
          const members =
            square(atom, cluster) > cluster[FIELDS]
              ? [cluster]
              : Array.from({ length: CLUSTER }, (_, m) => item(points, CLUSTER * k + m));
          for (const member of members) doubles[out / 8 + i] += flux(atom, member);
        }
      }
    },
    /** Over targets: the three last fields of `count` blocks of sources, each over the sixth power of its distance. */
    sixthPowers(
      begin: number,
      end: number,
      first: number,
      targets: number,
      sources: number,
      count: number,
      out: number,
    ): void {
      for (let i = first + begin; i < first + end; i++) {
        doubles.fill(0, out / 8 + 3 * i, out / 8 + 3 * i + 3);
        for (let j = 0; j < 4 * count; j++) {
          const source = item(sources, j);
          for (let k = 0; k < 3; k++)
            doubles[out / 8 + 3 * i + k] += source[3 + k] / square(source, item(targets, i)) ** 3;
        }
      }
    },
    /**
     * Over atoms, whose fields are charge and Born radius: Σ q·(direct/f + screened/(offset + κf)) over the blocks before
     * the atom's own, and half of that over its own.
     */
    pairPotentials(
      begin: number,
      end: number,
      first: number,
      atoms: number,
      out: number,
      damping: number,
      direct: number,
      screened: number,
      kappa: number,
      offset: number,
    ): void {
      for (let i = first + begin; i < first + end; i++) {
        const own = item(atoms, i);
        doubles[out / 8 + i] = 0;
        for (let j = 0; j <= (i | 3); j++) {
          const other = item(atoms, j);
          const [d2, product] = [square(own, other), own[4] * other[4]];
          const f = Math.sqrt(d2 + product * Math.exp((-damping * d2) / product));
          doubles[out / 8 + i] +=
            (j >> 2 === i >> 2 ? 0.5 : 1) * other[3] * (direct / f + screened / (offset + kappa * f));
        }
      }
    },
  };
}

export type PairKernels = ReturnType<typeof plain>;

export const pairKernels: KernelSource<PairKernels> = { binaries, plain };
