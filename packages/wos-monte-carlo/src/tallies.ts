// Sums over blocks, kept in whole numbers, so that they do not depend on the order in which blocks arrive.
import { COULOMB, InputError } from '@solvkit/core';
import { TALLY } from './walker';

/** A value and its standard error, for each κ. */
export interface Sampled {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** One quantity over the salts. Differences come from the same walks, and have errors of their own. */
export interface SaltResponse {
  readonly value: Sampled;
  /** Less its value at the first κ. */
  readonly change: Sampled;
  /** Less its value at the κ before; zero at the first. */
  readonly step: Sampled;
  /** Its derivative by κ. */
  readonly slope: Sampled;
}

/** All that a run has gathered, as plain data that can be stored as JSON. */
export interface WalkTallies {
  readonly formatVersion: 1;
  /** The same for runs that can be merged. */
  readonly fingerprint: string;
  /** Which of `parts` parts it holds, from 1. */
  readonly included: readonly number[];
  readonly parts: number;
  readonly blocks: number;
  readonly kappas: readonly number[];
  /** The size of one unit of the sums. */
  readonly quantum: number;
  /** For the energy, if it was asked for, and then each point. `coulomb` is null on a charge. */
  readonly targets: readonly {
    readonly known: number;
    readonly coulomb: number | null;
    readonly saltlessSlope: number;
  }[];
  readonly hasEnergy: boolean;
  /** By target, κ and kind of value: the sum, and the sum of squares, in decimal. */
  readonly sums: readonly string[];
}

const KINDS = ['value', 'change', 'step', 'slope'] as const;

export const sumsFor = (targets: number, salts: number): bigint[] =>
  Array<bigint>(2 * KINDS.length * targets * salts).fill(0n);

/** The first ions screen the net charge from afar, and shift every potential alike (Debye–Hückel's limiting law). */
export const saltlessSlope = (charge: number, solventDielectric: number): number =>
  (-COULOMB * charge) / solventDielectric;

export function addBlock(sums: bigint[], block: readonly Float64Array[], salts: number, quantum: number): void {
  let at = 0;
  for (const tally of block) {
    for (let k = 0; k < salts; k++) {
      const here = TALLY.sums + 2 * k;
      for (const value of [
        tally[TALLY.inner] + tally[here],
        tally[here] - tally[TALLY.sums],
        k > 0 ? tally[here] - tally[here - 2] : 0,
        tally[here + 1],
      ]) {
        const units = BigInt(Math.round(value / quantum));
        sums[at++] += units;
        sums[at++] += units * units;
      }
    }
  }
}

/** Means and standard errors for each target. */
export function responsesOf(
  { blocks, kappas, quantum, targets }: Omit<WalkTallies, 'sums'>,
  sums: readonly bigint[],
): SaltResponse[] {
  return targets.map((target, t) => {
    const [value, change, step, slope] = KINDS.map((_, kind) => {
      const at = (k: number) => 2 * ((t * kappas.length + k) * KINDS.length + kind);
      const spread = (k: number) => Number(BigInt(blocks) * sums[at(k) + 1] - sums[at(k)] ** 2n);
      return {
        values: Float64Array.from(
          kappas,
          (_, k) => (kind === 0 ? target.known : 0) + (quantum * Number(sums[at(k)])) / blocks,
        ),
        errors: Float64Array.from(kappas, (_, k) => (quantum * Math.sqrt(spread(k) / (blocks - 1))) / blocks),
      };
    });
    if (kappas[0] === 0) slope.values[0] = target.saltlessSlope;
    return { value, change, step, slope };
  });
}

function checkTallies(run: WalkTallies, index: number): void {
  const sound =
    run?.formatVersion === 1 &&
    [run.included, run.kappas, run.targets, run.sums].every(Array.isArray) &&
    run.sums.length === sumsFor(run.targets.length, run.kappas.length).length &&
    run.sums.every((sum) => /^-?\d{1,80}$/.test(sum)) &&
    [run.blocks, run.quantum, ...run.kappas, ...run.targets.map((target) => target?.known)].every(Number.isFinite);
  if (!sound) throw new InputError(`run ${index + 1} is not the tallies of a walk, in format 1`);
}

/** Parts of one run, put together. All of its parts give exactly what one machine would have got from their blocks. */
export function mergeTallies(runs: readonly WalkTallies[]): WalkTallies {
  if (runs.length === 0) throw new InputError('there are no runs to merge');
  runs.forEach(checkTallies);
  const stranger = runs.findIndex(
    ({ fingerprint, parts }) => fingerprint !== runs[0].fingerprint || parts !== runs[0].parts,
  );
  if (stranger >= 0)
    throw new InputError(`run ${stranger + 1} has another problem, seed, tolerance or number of parts than run 1`);
  const included = runs.flatMap((run) => run.included).sort((a, b) => a - b);
  const twice = included.find((part, i) => part === included[i - 1]);
  if (twice !== undefined) throw new InputError(`part ${twice} is there twice`);
  return {
    ...runs[0],
    included,
    blocks: runs.reduce((sum, { blocks }) => sum + blocks, 0),
    sums: runs[0].sums.map((_, at) => String(runs.reduce((sum, { sums }) => sum + BigInt(sums[at]), 0n))),
  };
}

export interface WalkEstimates {
  /** In Å⁻¹. */
  readonly kappas: readonly number[];
  /** In kcal/mol. */
  readonly polarEnergy?: SaltResponse;
  /** At each point, in kcal/(mol·e). The whole potential is more by `coulomb`, which is infinite on a charge. */
  readonly reactionPotentials: readonly (SaltResponse & { readonly coulomb: number })[];
}

export function estimatesOf(run: WalkTallies): WalkEstimates {
  checkTallies(run, 0);
  if (run.blocks < 2) throw new InputError('an error needs at least two blocks of walks; merge more parts');
  const responses = responsesOf(run, run.sums.map(BigInt)).map((response, t) => ({
    ...response,
    coulomb: run.targets[t].coulomb ?? Infinity,
  }));
  return {
    kappas: run.kappas,
    ...(run.hasEnergy && { polarEnergy: responses[0] }),
    reactionPotentials: responses.slice(Number(run.hasEnergy)),
  };
}
