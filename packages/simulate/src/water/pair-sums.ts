// Direct sums in single precision. A source is x, y, z and its charge. Targets and their answers come in blocks of
// four: four each of x, y, z and the potential or energy.
import { createTeam, Layout } from '@solvkit/parallel';
import type { KernelSource, Team } from '@solvkit/parallel';
import { binaries } from '../generated/wasm';
import type { Box } from './box';
import { ballRound, spatialOrder } from './grouping';
import { TIP3P } from './tip3p';

type Sum<More extends number[] = []> = (
  begin: number,
  end: number,
  targets: number,
  sources: number,
  count: number,
  out: number,
  ...more: More
) => void;

interface PairKernels {
  fields: Sum;
  potentials: Sum;
  /**
   * r⁻¹² − r⁻⁶ and a sixth of its force, between nearest images. Points are in units of the edges, and those in σ. The
   * targets are the sources. `groups` holds, like targets, a ball round each block, by which far pairs may be skipped.
   */
  dispersion: Sum<[width: number, height: number, cutoff: number, groups: number]>;
}

/** Where a target's x is among the blocks. Its y, z and fourth number follow at steps of 4. */
const slot = (i: number) => 16 * (i >> 2) + (i & 3);

function plain(buffer: ArrayBufferLike): PairKernels {
  const memory = new Float32Array(buffer);
  const sum = new Float64Array(4);
  const addOffset = (by: number, x: number, y: number, z: number) => {
    sum[0] += by * x;
    sum[1] += by * y;
    sum[2] += by * z;
  };
  const kernel =
    (columns: number[], pair: (x: number, y: number, z: number, q: number, more: number[]) => void): Sum<number[]> =>
    (begin, end, targets, sources, count, out, ...more) => {
      for (let i = 4 * begin; i < 4 * end; i++) {
        const [x, y, z] = [0, 4, 8].map((k) => memory[targets / 4 + slot(i) + k]);
        sum.fill(0);
        for (let at = sources / 4; at < sources / 4 + 4 * count; at += 4)
          if (x !== memory[at] || y !== memory[at + 1] || z !== memory[at + 2])
            pair(x - memory[at], y - memory[at + 1], z - memory[at + 2], memory[at + 3], more);
        for (const k of columns) memory[out / 4 + slot(i) + 4 * k] = sum[k];
      }
    };
  return {
    fields: kernel([0, 1, 2], (x, y, z, q) => addOffset(q / Math.sqrt(x * x + y * y + z * z) ** 3, x, y, z)),
    potentials: kernel([3], (x, y, z, q) => void (sum[3] += q / Math.sqrt(x * x + y * y + z * z))),
    dispersion: kernel([0, 1, 2, 3], (u, v, w, _, [width, height, cutoff]) => {
      const near = [u, v, w].map((t) => t - Math.round(t));
      const half = Math.abs(near[0]) + Math.abs(near[1]) + Math.abs(near[2]) > 0.75 ? 0.5 : 0;
      const [x, y, z] = near.map((t, k) => (t - (t < 0 ? -half : half)) * (k < 2 ? width : height));
      const r2 = x * x + y * y + z * z;
      if (r2 >= cutoff * cutoff) return;
      sum[3] += r2 ** -6 - r2 ** -3;
      addOffset(2 * r2 ** -7 - r2 ** -4, x, y, z);
    }),
  };
}

const KERNELS: KernelSource<PairKernels> = { binaries, plain };

/** Blocks of targets that are worth handing to another thread. */
const GRAIN = 16;

/** Sums with room for so many targets and sources. */
export class PairSums {
  readonly #team: Team<PairKernels>;
  readonly #memory: Float32Array;
  readonly #at: Readonly<Record<'targets' | 'sources' | 'out' | 'groups', number>>;
  #count = 0;

  private constructor(team: Team<PairKernels>, at: Record<'targets' | 'sources' | 'out' | 'groups', number>) {
    this.#team = team;
    this.#memory = new Float32Array(team.buffer);
    this.#at = at;
  }

  static async create(targets: number, sources: number, options: { threads?: number; plain?: boolean }) {
    const layout = new Layout();
    const blocks = 64 * Math.ceil(targets / 4);
    const at = {
      targets: layout.reserve(blocks),
      out: layout.reserve(blocks),
      sources: layout.reserve(16 * sources),
      groups: layout.reserve(blocks),
    };
    return new PairSums(await createTeam(KERNELS, { bytes: layout.bytes, ...options }), at);
  }

  clear(): void {
    this.#count = 0;
  }

  /** Adds to the sources the charges from `begin` up to `end`. */
  add(points: Float64Array, charges: Float64Array, begin: number, end: number): void {
    for (let i = begin; i < end; i++) this.#addOne(points, charges, i);
  }

  addChosen(points: Float64Array, charges: Float64Array, chosen: Int32Array): void {
    for (let k = 0; k < chosen.length; k++) this.#addOne(points, charges, chosen[k]);
  }

  #addOne(points: Float64Array, charges: Float64Array, i: number): void {
    const memory = this.#memory;
    const at = (this.#at.sources >>> 2) + 4 * this.#count++;
    for (let k = 0; k < 3; k++) memory[at + k] = points[3 * i + k];
    memory[at + 3] = charges[i];
  }

  /** Σ q·r/r³ (three numbers for each point) or Σ q/r (one). A source adds nothing at its own place. */
  sum(kind: 'fields' | 'potentials', points: Float64Array, into: Float64Array): void {
    const { targets, sources, out } = this.#at;
    const [memory, count] = [this.#memory, points.length / 3];
    const [width, first] = kind === 'fields' ? [3, 0] : [1, 3];
    for (let i = 0; i < count; i++)
      for (let k = 0; k < 3; k++) memory[targets / 4 + slot(i) + 4 * k] = points[3 * i + k];
    this.#team.run(kind, Math.ceil(count / 4), GRAIN, targets, sources, this.#count, out);
    for (let i = 0; i < count; i++)
      for (let k = 0; k < width; k++) into[width * i + k] = memory[out / 4 + slot(i) + 4 * (first + k)];
  }

  /** Adds the Lennard-Jones forces between waters, and returns their energy. Overwrites the sources. */
  dispersion(waters: Float64Array, box: Box, cutoff: number, forces: Float64Array): number {
    const { targets, sources, out, groups } = this.#at;
    const { sigma, epsilon } = TIP3P;
    const [memory, count] = [this.#memory, waters.length / 9];
    const [order, edges] = [spatialOrder(waters, box), [box.width, box.width, box.height]];
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < 3; k++)
        memory[sources / 4 + 4 * i + k] = memory[targets / 4 + slot(i) + 4 * k] = waters[9 * order[i] + k] / edges[k];
    }
    const ball = new Float64Array(4);
    for (let group = 0; 4 * group < count; group++) {
      ballRound(waters, order.subarray(4 * group, 4 * group + 4), ball);
      for (let k = 0; k < 4; k++) memory[groups / 4 + slot(group) + 4 * k] = ball[k] / (k < 3 ? edges[k] : sigma);
    }
    const lengths = [box.width / sigma, box.height / sigma, cutoff / sigma] as const;
    this.#team.run('dispersion', Math.ceil(count / 4), 4 * GRAIN, targets, sources, count, out, ...lengths, groups);
    let energy = 0;
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < 3; k++)
        forces[9 * order[i] + k] += ((24 * epsilon) / sigma) * memory[out / 4 + slot(i) + 4 * k];
      energy += 2 * epsilon * memory[out / 4 + slot(i) + 12];
    }
    return energy;
  }

  close(): void {
    this.#team.close();
  }
}
