// Sums over all pairs of atoms and surface points. assembly/kernels.ts holds the SIMD twins of the kernels here.
import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { Layout } from '@solvkit/parallel';
import type { KernelSource, Team } from '@solvkit/parallel';
import { binaries } from './generated/wasm';

/** An item is x, y, z and three more numbers. */
export const FIELDS = 6;
const CLUSTER = 16;

/** Beyond this many of its radii, a cluster of points acts as one. */
const RANGE = 9;

/** Where padding lies: too far to add anything, and near enough for its sixth power to be finite. */
const NOWHERE = 1e6;

const PAIRS_PER_STEP = 4e7;

/** Where a field of an item is, among blocks of four items with so many fields. */
const slot = (index: number, field: number, fields = FIELDS) => 4 * (fields * (index >> 2) + field) + (index & 3);

function plain(buffer: ArrayBufferLike) {
  const [floats, doubles] = [new Float32Array(buffer), new Float64Array(buffer)];
  const item = (blocks: number, index: number, fields = FIELDS) =>
    Array.from({ length: fields }, (_, field) => floats[blocks / 4 + slot(index, field, fields)]);
  const square = (a: number[], b: number[]) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
  const flux = (atom: number[], point: number[]) =>
    [0, 1, 2].reduce((sum, k) => sum + (point[k] - atom[k]) * point[3 + k], 0) / square(atom, point) ** 3;
  return {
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
  };
}

type PairKernels = ReturnType<typeof plain>;

export const pairKernels: KernelSource<PairKernels> = { binaries, plain };

/** Atoms and surface points in a team's memory. */
export class PairSums {
  readonly layout = new Layout();
  readonly #atoms: Float64Array;
  readonly #points: Float32Array;
  readonly #blocks: { readonly atoms: number; readonly points: number; readonly clusters: number };
  readonly #at: Readonly<Record<'atoms' | 'points' | 'clusters' | 'out', number>>;

  /** @param points `FIELDS` numbers for each */
  constructor(atoms: Float64Array, points: Float32Array) {
    [this.#atoms, this.#points] = [atoms, points];
    const clusters = Math.ceil(points.length / FIELDS / CLUSTER / 4);
    const blocks = (this.#blocks = { atoms: Math.ceil(atoms.length / 12), points: CLUSTER * clusters, clusters });
    this.#at = {
      atoms: this.layout.reserve(16 * FIELDS * blocks.atoms),
      points: this.layout.reserve(16 * FIELDS * blocks.points),
      clusters: this.layout.reserve(16 * (FIELDS + 1) * clusters),
      out: this.layout.reserve(96 * Math.max(blocks.atoms, blocks.points)),
    };
  }

  #writeAtoms({ buffer }: Team<PairKernels>, weights?: Float64Array): void {
    const atoms = new Float32Array(buffer, this.#at.atoms);
    for (let i = 0; i < 4 * this.#blocks.atoms; i++) {
      for (let k = 0; k < 3; k++) atoms[slot(i, k)] = this.#atoms[3 * i + k] ?? -NOWHERE;
      atoms[slot(i, 3)] = weights?.[i] ?? 0;
    }
  }

  #writeCluster(index: number, points: Float32Array, clusters: Float32Array): void {
    const given = this.#points;
    const [begin, end] = [CLUSTER * index, Math.min(CLUSTER * (index + 1), given.length / FIELDS)];
    for (let field = 0; field < FIELDS; field++) {
      let sum = 0;
      for (let p = begin; p < end; p++) sum += points[slot(p, field)] = given[FIELDS * p + field];
      for (let p = Math.max(begin, end); field < 3 && p < begin + CLUSTER; p++) points[slot(p, field)] = NOWHERE;
      clusters[slot(index, field, FIELDS + 1)] = field >= 3 ? sum : end > begin ? sum / (end - begin) : NOWHERE;
    }
    let radius2 = 0;
    for (let p = begin; p < end; p++) {
      let square = 0;
      for (let k = 0; k < 3; k++) square += (given[FIELDS * p + k] - clusters[slot(index, k, FIELDS + 1)]) ** 2;
      if (square > radius2) radius2 = square;
    }
    clusters[slot(index, FIELDS, FIELDS + 1)] = RANGE ** 2 * radius2;
  }

  /** For each atom, ∮ (r − rᵢ)·n/|r − rᵢ|⁶ dA. */
  *integrals(team: Team<PairKernels>): Steps<Float64Array> {
    const [at, blocks, count] = [this.#at, this.#blocks, this.#atoms.length / 3];
    this.#writeAtoms(team);
    const [points, clusters] = [new Float32Array(team.buffer, at.points), new Float32Array(team.buffer, at.clusters)];
    for (let index = 0; index < 4 * blocks.clusters; index++) this.#writeCluster(index, points, clusters);
    yield* inChunks('integrating the Born radii', count, PAIRS_PER_STEP / (4 * blocks.clusters + 3e4), (begin, end) =>
      team.run('surfaceIntegrals', end - begin, 16, begin, at.atoms, at.clusters, blocks.clusters, at.points, at.out),
    );
    return new Float64Array(team.buffer, at.out, count).slice();
  }

  /** After `integrals`: ∮ n/|r − rᵢ|⁶ dA for each atom, and Σ weightᵢ/|r − rᵢ|⁶ for each point, in rows of three. */
  *sensitivities(
    team: Team<PairKernels>,
    weights: Float64Array,
  ): Steps<{ atAtoms: Float64Array; atPoints: Float64Array }> {
    const [at, blocks] = [this.#at, this.#blocks];
    this.#writeAtoms(team, weights);
    function* sum(targets: number, count: number, sources: number, sourceBlocks: number): Steps<Float64Array> {
      yield* inChunks('differentiating the Born radii', count, PAIRS_PER_STEP / (4 * sourceBlocks), (begin, end) =>
        team.run('sixthPowers', end - begin, 16, begin, targets, sources, sourceBlocks, at.out),
      );
      return new Float64Array(team.buffer, at.out, 3 * count).slice();
    }
    return {
      atAtoms: yield* sum(at.atoms, this.#atoms.length / 3, at.points, blocks.points),
      atPoints: yield* sum(at.points, this.#points.length / FIELDS, at.atoms, blocks.atoms),
    };
  }
}
