// Sums over all pairs of atoms and surface points.
import { inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { Layout } from '@solvkit/parallel';
import type { Team } from '@solvkit/parallel';
import { DAMPING } from './model';
import type { ClosedForm } from './model';
import { CLUSTER, FIELDS, slot } from './pair-kernels';
import type { PairKernels } from './pair-kernels';

/** Beyond this many of its radii, a cluster of points acts as one. That changes a protein's energy by 1e-5. */
const RANGE = 6;

/** Where padding lies: too far to add anything, and near enough for its sixth power to be finite. */
const NOWHERE = 1e6;

const PAIRS_PER_STEP = 4e7;

/** An engine swaps a kernel for its optimised version only between calls, so even a small molecule gets many. */
const FEWEST_STEPS = 24;

const atomsPerStep = (atoms: number, pairsEach: number) =>
  Math.min(PAIRS_PER_STEP / pairsEach, Math.max(32, atoms / FEWEST_STEPS));

/** Atoms and surface points in a team's memory. */
export class PairSums {
  readonly layout = new Layout();
  readonly #atoms: Float64Array;
  readonly #points: Float32Array;
  readonly #blocks: { readonly atoms: number; readonly points: number; readonly clusters: number };
  readonly #at: Readonly<Record<'atoms' | 'given' | 'points' | 'clusters' | 'out', number>>;

  /** @param points `FIELDS` numbers for each */
  constructor(atoms: Float64Array, points: Float32Array) {
    [this.#atoms, this.#points] = [atoms, points];
    const clusters = Math.ceil(points.length / FIELDS / CLUSTER / 4);
    const blocks = (this.#blocks = { atoms: Math.ceil(atoms.length / 12), points: CLUSTER * clusters, clusters });
    this.#at = {
      atoms: this.layout.reserve(16 * FIELDS * blocks.atoms),
      given: this.layout.reserve(points.byteLength),
      points: this.layout.reserve(16 * FIELDS * blocks.points),
      clusters: this.layout.reserve(16 * (FIELDS + 1) * clusters),
      out: this.layout.reserve(96 * Math.max(blocks.atoms, blocks.points)),
    };
  }

  #writeAtoms({ buffer }: Team<PairKernels>, weights?: Float64Array, radii?: Float64Array): void {
    const atoms = new Float32Array(buffer, this.#at.atoms);
    for (let i = 0; i < 4 * this.#blocks.atoms; i++) {
      for (let k = 0; k < 3; k++) atoms[slot(i, k)] = this.#atoms[3 * i + k] ?? -NOWHERE;
      atoms[slot(i, 3)] = weights?.[i] ?? 0;
      atoms[slot(i, 4)] = radii?.[i] ?? 1;
    }
  }

  /** For each atom, ∮ (r − rᵢ)·n/|r − rᵢ|⁶ dA. */
  *integrals(team: Team<PairKernels>): Steps<Float64Array> {
    const [at, blocks, count] = [this.#at, this.#blocks, this.#atoms.length / 3];
    this.#writeAtoms(team);
    new Float32Array(team.buffer, at.given).set(this.#points);
    team.run(
      'gather',
      4 * blocks.clusters,
      1e4,
      at.given,
      this.#points.length / FIELDS,
      at.points,
      at.clusters,
      RANGE,
      NOWHERE,
    );
    yield* inChunks('integrating the Born radii', count, atomsPerStep(count, 4 * blocks.clusters + 3e4), (begin, end) =>
      team.run('surfaceIntegrals', end - begin, 16, begin, at.atoms, at.clusters, blocks.clusters, at.points, at.out),
    );
    return new Float64Array(team.buffer, at.out, count).slice();
  }

  /** The energy of `bornEnergy`, without its derivatives. */
  *energy(team: Team<PairKernels>, charges: Float64Array, radii: Float64Array, form: ClosedForm): Steps<number> {
    const [{ atoms, out }, { kappa, ionRadius }] = [this.#at, form.medium];
    const terms = [DAMPING, form.direct, form.screened, kappa, 1 + kappa * ionRadius] as const;
    this.#writeAtoms(team, charges, radii);
    yield* inChunks('summing over pairs', charges.length, atomsPerStep(charges.length, charges.length), (begin, end) =>
      team.run('pairPotentials', end - begin, 16, begin, atoms, out, ...terms),
    );
    const potentials = new Float64Array(team.buffer, out);
    const net = charges.reduce((sum, q) => sum + q, 0);
    return charges.reduce((sum, q, i) => sum - q * potentials[i], 0.5 * form.uniform * net * net);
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
