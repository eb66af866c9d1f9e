// A short pilot run shows where variance and work lie. From it come the shape of a block and the boundary step.
import type { Steps } from '@solvkit/core';
import type { Target } from './targets';
import { TALLY } from './walker';
import type { Effort, Walker } from './walker';

export interface WalkPlan {
  readonly efforts: readonly Effort[];
  /** The least step on the surface, over the radius of the ball there. */
  readonly floor: number;
  /** How many blocks the errors need, to be trusted. */
  readonly fewest: number;
  /** How many blocks should meet the tolerance. */
  readonly blocks: number;
  /** Jumps and steps in one block, roughly. */
  readonly work: number;
}

/** Fewer blocks than this would leave the standard error itself too uncertain. */
const FEWEST_BLOCKS = 64;

/** Scores are skewed, and their error bar hopeful, until there have been this many walks for each unit of rarity. */
const WALKS_PER_RARITY = 1500;

const PILOT_BLOCKS = 32;

/** Pilot blocks are numbered from here, beyond all others. */
const PILOT_STREAM = 2 ** 31;

/**
 * The floor's bias is up to about this, times its cube, times the part of the score that comes from the solvent, as measured
 * on spheres. At a point, opposite charges cancel more in that part than in the bias.
 */
const BIAS = { energy: 0.4, point: 1.2 };
const FLOOR = { least: 0.01, most: 0.35 };

/** The bias is held to this share of the standard error. */
const BIAS_SHARE = 1 / 3;

/** The most work in a block, beyond its fewest walks: some tens of milliseconds. */
const BLOCK_WORK = 2e5;

const fewestWalks = ({ launches }: Target) => Math.max(16, 2 * launches.length);

function statistics(values: readonly number[]): { mean: number; variance: number } {
  const mean = values.reduce((a, b) => a + b, 0) / values.length;
  return { mean, variance: values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1) };
}

/** Per walk: the variance and the work up to the surface, and those beyond it at the noisiest salt. */
function digest(tallies: readonly Float64Array[], { walks, followed }: Effort, salts: number) {
  const of = (at: number) => statistics(tallies.map((tally) => tally[at]));
  const [inner, outer] = [of(TALLY.inner), Array.from({ length: salts }, (_, k) => of(TALLY.sums + 2 * k))];
  return {
    score: inner.mean + outer[0].mean,
    fromSolvent: Math.max(...outer.map(({ mean, variance }) => Math.sqrt(mean ** 2 + variance / tallies.length))),
    inner: { variance: inner.variance * walks, work: Math.max(1, of(TALLY.innerWork).mean / walks) },
    outer: {
      variance: Math.max(...outer.map(({ variance }) => variance)) * walks * followed,
      work: Math.max(1, of(TALLY.outerWork).mean / (walks * followed)),
    },
  };
}

/**
 * Shares walks between the two stages, and among the targets, so that each target meets its error at the least cost.
 * Work is counted in steps and not in seconds, so the plan depends on the seed alone.
 *
 * @param allowed each target's largest standard error, given their mean scores
 */
export function* planWalks(
  walker: Walker,
  targets: readonly Target[],
  salts: number,
  seed: number,
  allowed: (scores: number[]) => number[],
): Steps<WalkPlan> {
  const trial = targets.map((target) => ({
    walks: fewestWalks(target),
    followed: Math.min(1, 32 / fewestWalks(target)),
  }));
  walker.configure(trial, FLOOR.most);
  const tallies: Float64Array[][] = [];
  while (tallies.length < PILOT_BLOCKS) {
    yield { stage: 'trying the walks', fraction: tallies.length / PILOT_BLOCKS };
    const count = Math.min(walker.capacity, walker.threads, PILOT_BLOCKS - tallies.length);
    tallies.push(
      ...walker.run(seed, PILOT_STREAM + tallies.length, 1, count).map((block) => block.map((tally) => tally.slice())),
    );
  }
  const pilots = trial.map((effort, t) =>
    digest(
      tallies.map((block) => block[t]),
      effort,
      salts,
    ),
  );
  const errors = allowed(pilots.map(({ score }) => score));
  const needs = pilots.map(({ inner, outer }, t) => {
    const scale = (Math.sqrt(inner.variance * inner.work) + Math.sqrt(outer.variance * outer.work)) / errors[t] ** 2;
    const [first, second] = [inner, outer].map(
      ({ variance, work }) => Math.min(1e15, scale * Math.sqrt(variance / work)) || 0,
    );
    const followed = Math.max(second, WALKS_PER_RARITY * targets[t].rarity);
    return { inner: Math.max(first, followed), outer: followed };
  });
  const workOf = (counts: readonly { inner: number; outer: number }[]) =>
    counts.reduce((sum, { inner, outer }, t) => sum + inner * pilots[t].inner.work + outer * pilots[t].outer.work, 0);

  const cut = Math.max(2 * FEWEST_BLOCKS, workOf(needs) / BLOCK_WORK);
  const perBlock = needs.map(({ inner, outer }, t) => ({
    inner: Math.ceil(Math.max(fewestWalks(targets[t]), inner / cut)),
    outer: Math.max(16, outer / cut),
  }));
  const variances = pilots.map(
    ({ inner, outer }, t) => inner.variance / perBlock[t].inner + outer.variance / perBlock[t].outer,
  );
  const fewest = targets.reduce(
    (most, { rarity }, t) => Math.max(most, Math.ceil((WALKS_PER_RARITY * rarity) / perBlock[t].outer)),
    FEWEST_BLOCKS,
  );
  const blocks = variances.reduce(
    (most, variance, t) => Math.max(most, Math.ceil(variance / errors[t] ** 2) || 0),
    fewest,
  );
  const floor = pilots.reduce((least, { fromSolvent }, t) => {
    const allowedBias = BIAS_SHARE * Math.sqrt(variances[t] / blocks);
    return Math.min(least, Math.cbrt(allowedBias / (BIAS[targets[t].kind] * fromSolvent)) || least);
  }, FLOOR.most);
  return {
    efforts: perBlock.map(({ inner, outer }) => ({ walks: inner, followed: Math.min(1, outer / inner) })),
    floor: Math.max(FLOOR.least, floor),
    fewest: Math.min(fewest, PILOT_STREAM - 1),
    blocks: Math.min(blocks, PILOT_STREAM - 1),
    work: workOf(perBlock),
  };
}
