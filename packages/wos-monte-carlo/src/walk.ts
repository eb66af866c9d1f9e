import {
  checkAtoms,
  drive,
  InputError,
  pointOnCharge,
  MEDIUM_FIELDS,
  NotApplicableError,
  parseOption,
  resolveOptions,
} from '@solvkit/core';
import type { Context, Electrolyte, OptionValues, Steps } from '@solvkit/core';
import { whyNotDielectrics, WOS_OPTIONS } from './options';
import { planWalks } from './plan';
import { chargedBalls } from './solute';
import type { WalkSolute } from './solute';
import { addBlock, estimatesOf, responsesOf, saltlessSlope, sumsFor } from './tallies';
import type { SaltResponse, WalkEstimates, WalkTallies } from './tallies';
import { energyTarget, pointTargets } from './targets';
import type { Target } from './targets';
import { Walker } from './walker';

export interface WalkMedium extends Partial<Pick<Electrolyte, 'soluteDielectric' | 'solventDielectric'>> {
  /** Inverse Debye lengths in Å⁻¹, ascending, all served by one set of walks; no salt if unset. */
  readonly kappas?: readonly number[];
}

const SPLITTING = {
  part: { type: 'integer', min: 1, help: '' },
  parts: { type: 'integer', min: 1, max: 1e6, help: '' },
} as const;

export interface WalkOptions extends Partial<OptionValues<typeof WOS_OPTIONS>> {
  /** Whether to estimate the polar energy; true if unset. */
  readonly energy?: boolean;
  /** Where to estimate potentials: x, y, z of each, in Å. */
  readonly points?: Float64Array;
  /** What the tolerance at the points is a share of: the largest of these. The reaction potential if unset. */
  readonly potentials?: readonly ('potential' | 'reactionPotential')[];
  /**
   * Do only this part, from 1, of `parts`. The number of blocks is then fixed beforehand, by a pilot that every part
   * repeats, so the merged error is near the tolerance and may be a little above it.
   */
  readonly part?: number;
  readonly parts?: number;
}

export interface WalkResult extends WalkEstimates {
  /** For `mergeTallies`. */
  readonly tallies: WalkTallies;
  readonly walks: number;
  /** The least step on the surface, over the radius of the ball there. */
  readonly boundaryStep: number;
  readonly outOfTime: boolean;
}

const MOST_SALTS = 200;

/** Work between two checks for cancelling, on each thread. */
const WORK_PER_STEP = 3e5;

/** FNV-1a, twice over, of some numbers. */
function fingerprintOf(numbers: readonly ArrayLike<number>[]): string {
  const hashes = [0x811c9dc5, 0x01000193];
  for (const list of numbers) {
    for (const byte of new Uint8Array(Float64Array.from(list).buffer)) {
      hashes[0] = Math.imul(hashes[0] ^ byte, 0x01000193);
      hashes[1] = Math.imul(hashes[1] ^ hashes[0], 0x01000193);
    }
  }
  return hashes.map((hash) => (hash >>> 0).toString(16).padStart(8, '0')).join('');
}

function checkedPhysics(solute: WalkSolute, { kappas = [0], soluteDielectric, solventDielectric }: WalkMedium) {
  const medium = resolveOptions(MEDIUM_FIELDS, { soluteDielectric, solventDielectric }, 'medium');
  const reason = whyNotDielectrics(solute.kind, medium);
  if (reason) throw new NotApplicableError(`wos ${reason}`);
  for (const kappa of kappas) parseOption(MEDIUM_FIELDS.kappa, kappa, 'each of medium.kappas');
  if (kappas.length === 0 || kappas.length > MOST_SALTS || kappas.some((kappa, k) => kappa <= kappas[k - 1])) {
    throw new InputError(`medium.kappas must be from 1 to ${MOST_SALTS} values in ascending order`);
  }
  return { ...medium, kappas };
}

/** Each target's largest standard error, given their values. */
function allowance(
  targets: readonly Target[],
  { energy = true, potentials = ['reactionPotential'] }: WalkOptions,
  tolerance: number,
) {
  const singular = potentials.includes('potential')
    ? targets.findIndex(({ coulomb }) => !Number.isFinite(coulomb))
    : -1;
  if (singular >= 0) throw pointOnCharge(singular - Number(energy));
  return (values: readonly number[]) => {
    const largest = (name: string) =>
      values.reduce(
        (most, value, t) =>
          energy && t === 0 ? most : Math.max(most, Math.abs(value + (name === 'potential' ? targets[t].coulomb : 0))),
        0,
      );
    const atPoints = Math.min(...potentials.map(largest));
    return values.map((value, t) => tolerance * (energy && t === 0 ? Math.abs(value) : atPoints));
  };
}

function* walkSteps(solute: WalkSolute, medium: WalkMedium, options: WalkOptions, context: Context): Steps<WalkResult> {
  const start = performance.now();
  const { energy = true, points = new Float64Array(), potentials, ...scalars } = options;
  const {
    tolerance,
    seconds,
    seed,
    parts,
    part = 1,
  } = resolveOptions({ ...WOS_OPTIONS, ...SPLITTING }, scalars, 'wos');
  if (part > (parts ?? 1)) throw new InputError(`there is no part ${part} of ${parts ?? 1}`);
  checkAtoms(solute);
  checkAtoms({ positions: points });
  const physics = checkedPhysics(solute, medium);
  const { kappas, soluteDielectric, solventDielectric } = physics;
  const balls = chargedBalls(solute);
  const targets = [
    ...(energy ? [yield* energyTarget(balls, soluteDielectric)] : []),
    ...(yield* pointTargets(balls, soluteDielectric, points)),
  ];
  if (targets.length === 0) throw new InputError('ask for the energy, or give points');
  const allowed = allowance(targets, options, tolerance);
  const walker = yield* Walker.create(balls, physics, targets, context.threads);
  try {
    const plan = yield* planWalks(walker, targets, kappas.length, seed, (scores) =>
      allowed(scores.map((score, t) => score + targets[t].known)),
    );
    walker.configure(plan.efforts, plan.floor);
    // Rounding leaves a neutral molecule with 1e-15 e or so.
    const net = Math.round(1e12 * balls.charges.reduce((a, b) => a + b, 0)) / 1e12;
    const header = {
      formatVersion: 1 as const,
      fingerprint: fingerprintOf([
        balls.positions,
        balls.radii,
        balls.charges,
        points,
        kappas,
        [soluteDielectric, solventDielectric, seed, plan.floor, plan.work],
      ]),
      included: [part],
      parts: parts ?? 1,
      blocks: 0,
      kappas,
      quantum: 2 ** -60 * (balls.charges.reduce((most, q) => Math.max(most, Math.abs(q)), 0) || 1),
      targets: targets.map(({ known, coulomb }, t) => ({
        known,
        coulomb: Number.isFinite(coulomb) ? coulomb : null,
        saltlessSlope: (energy && t === 0 ? net / 2 : 1) * saltlessSlope(net, solventDielectric),
      })),
      hasEnergy: energy,
    };
    const sums = sumsFor(targets.length, kappas.length);
    /** How many times the blocks so far would meet the tolerance. */
    const lack = (responses: readonly SaltResponse[]) =>
      Math.max(
        ...kappas.map((_, k) =>
          allowed(responses.map(({ value }) => value.values[k])).reduce(
            (most, limit, t) => Math.max(most, (responses[t].value.errors[k] / limit) ** 2 || 0),
            0,
          ),
        ),
      );
    const batch = Math.min(walker.capacity, walker.threads * Math.ceil(WORK_PER_STEP / (plan.work + 1)));
    const isLate = () => header.blocks >= 2 && performance.now() - start > 1000 * seconds;

    // The error is judged only at counts that follow from the blocks so far, and never from the clock or the threads.
    let [goal, expected] = parts ? [Math.max(2, Math.ceil(plan.blocks / parts)), 0] : [plan.fewest, plan.blocks];
    while (header.blocks < goal && !isLate()) {
      yield { stage: 'walking', fraction: header.blocks / Math.max(goal, expected) };
      const count = Math.min(batch, goal - header.blocks);
      for (const block of walker.run(seed, part - 1 + header.blocks * header.parts, header.parts, count))
        addBlock(sums, block, kappas.length, header.quantum);
      header.blocks += count;
      if (header.blocks < goal) continue;
      const responses = responsesOf(header, sums);
      const { values, errors } = responses[0].value;
      if (energy) context.onEstimate?.({ quantity: 'polarEnergy', value: values[0], uncertainty: errors[0] });
      expected = Math.ceil(header.blocks * lack(responses));
      if (!parts && expected > header.blocks) goal = Math.min(Math.ceil(1.3 * goal), Math.max(expected, goal + 4));
    }
    const tallies = { ...header, sums: sums.map(String) };
    const walks = header.blocks * plan.efforts.reduce((sum, effort) => sum + effort.walks, 0);
    return { ...estimatesOf(tallies), tallies, walks, boundaryStep: plan.floor, outOfTime: header.blocks < goal };
  } finally {
    walker.close();
  }
}

/**
 * The polar energy, and potentials at points, by the linear Poisson–Boltzmann equation and random walks (Fenley,
 * Mascagni, McClain, Silalahi & Simonov 2010), for any number of salt concentrations at once. The boundary is the van
 * der Waals surface, and ions come right up to it.
 */
export function walk(
  solute: WalkSolute,
  medium: WalkMedium = {},
  options: WalkOptions = {},
  context: Context = {},
): Promise<WalkResult> {
  return drive(walkSteps(solute, medium, options, context), context);
}
