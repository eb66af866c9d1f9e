import type { Steps } from '@solvkit/core';
import { createTeamSync, Layout } from '@solvkit/parallel';
import type { Team } from '@solvkit/parallel';
import { binaries } from './generated/wasm';
import { BALL, buildScene } from './scene';
import type { Scene } from './scene';
import type { ChargedBalls } from './solute';
import type { Target } from './targets';

interface WalkKernels {
  walkBlocks(
    begin: number,
    end: number,
    scene: number,
    rules: number,
    seed: number,
    first: number,
    stride: number,
    out: number,
    size: number,
  ): void;
}

export interface Physics {
  readonly soluteDielectric: number;
  readonly solventDielectric: number;
  /** Ascending, in Å⁻¹. */
  readonly kappas: readonly number[];
}

/** What one block does for one target. */
export interface Effort {
  readonly walks: number;
  /** The share of them that go on from the surface into the solvent. */
  readonly followed: number;
}

/** Where things are in a target's tally for one block. At `sums` begin a score and its slope by κ for each salt. */
export const TALLY = { inner: 0, innerWork: 1, outerWork: 2, sums: 4 } as const;

const LAUNCH = 48;

/**
 * A step's ball is screened whole, solute and all, which errs by about (κr)². Near the solute κr is held to this times
 * the floor's power of 3/2, so that this error stays under the floor's own.
 */
const LONGEST = 2;

/** The most blocks that run at once, and the most memory that their tallies take. */
const BATCH = { blocks: 256, bytes: 6e7 };

const grossWeight = (members: readonly number[]) =>
  members.reduce((sum, value, k) => sum + (k % 4 === 3 ? Math.abs(value) : 0), 0);

/** Runs blocks of walks. Each block is an independent estimate of every target, from a random stream of its own. */
export class Walker {
  /** The most blocks that `run` takes. */
  readonly capacity: number;
  readonly #team: Team<WalkKernels>;
  readonly #scene: Scene;
  readonly #targets: readonly Target[];
  readonly #physics: Physics;
  readonly #at: Readonly<Record<'rules' | 'kappas' | 'launches' | 'members' | 'out', number>>;
  /** The doubles in a tally. A block begins with as many for scratch. */
  readonly #stride: number;

  static *create(solute: ChargedBalls, physics: Physics, targets: readonly Target[], threads = 1): Steps<Walker> {
    const layout = new Layout();
    return new Walker(yield* buildScene(solute, physics.soluteDielectric, layout), layout, physics, targets, threads);
  }

  private constructor(scene: Scene, layout: Layout, physics: Physics, targets: readonly Target[], threads: number) {
    [this.#scene, this.#physics, this.#targets] = [scene, physics, targets];
    // A whole number of cache lines, so that threads share none.
    this.#stride = 8 * Math.ceil((TALLY.sums + 2 * physics.kappas.length) / 8);
    this.capacity = Math.max(1, Math.min(BATCH.blocks, Math.floor(BATCH.bytes / this.#blockBytes)));
    const launches = targets.flatMap((target) => target.launches);
    const members = launches.flatMap((launch) => launch.members);
    this.#at = {
      rules: layout.reserve(56),
      kappas: layout.reserve(8 * physics.kappas.length),
      launches: layout.reserve(LAUNCH * launches.length),
      members: layout.reserve(8 * members.length),
      out: layout.reserve(this.capacity * this.#blockBytes),
    };
    this.#team = createTeamSync(binaries, { bytes: layout.bytes, threads, chunksPerThread: 32 });
    scene.write(this.#team.buffer);
    new Float64Array(this.#team.buffer, this.#at.members).set(members);
    new Float64Array(this.#team.buffer, this.#at.kappas).set(physics.kappas);
  }

  get #blockBytes(): number {
    return 8 * this.#stride * (this.#targets.length + 1);
  }

  get threads(): number {
    return this.#team.threads;
  }

  /**
   * Sets what blocks do from now on. A target's walks are shared among its launches by their gross weights.
   *
   * @param floor the least step on the surface, over the radius of the ball there
   */
  configure(efforts: readonly Effort[], floor: number): void {
    const { soluteDielectric, solventDielectric, kappas } = this.#physics;
    const doubles = new Float64Array(this.#team.buffer);
    let [count, member] = [0, this.#at.members];
    for (const [t, { launches }] of this.#targets.entries()) {
      const gross = launches.map(({ members }) => grossWeight(members));
      const total = gross.reduce((a, b) => a + b, 0);
      for (const [k, { ball, members }] of launches.entries()) {
        const due = (efforts[t].walks * gross[k]) / total;
        const walks = Math.max(1, Math.round(due));
        const address = ball < 0 ? 0 : this.#scene.balls + BALL * ball;
        const row = [
          address,
          member,
          (member += 8 * members.length),
          8 * this.#stride * (t + 1),
          walks,
          Math.min(1, (efforts[t].followed * due) / walks),
        ];
        doubles.set(row, (this.#at.launches + LAUNCH * count++) / 8);
      }
    }
    const longest = (LONGEST * floor ** 1.5) / kappas[kappas.length - 1];
    doubles.set(
      [soluteDielectric / solventDielectric, floor, longest, this.#at.launches, count, this.#at.kappas, kappas.length],
      this.#at.rules / 8,
    );
  }

  /** Runs `count` blocks, numbered from `first` in steps of `stride`. Gives each one's tallies, until the next run. */
  run(seed: number, first: number, stride: number, count: number): Float64Array[][] {
    const [{ out, rules }, size] = [this.#at, this.#blockBytes];
    this.#team.run('walkBlocks', count, 1, this.#scene.header, rules, seed, first, stride, out, size);
    return Array.from({ length: count }, (_, block) =>
      this.#targets.map(
        (_, t) => new Float64Array(this.#team.buffer, out + block * size + 8 * this.#stride * (t + 1), this.#stride),
      ),
    );
  }

  close(): void {
    this.#team.close();
  }
}
