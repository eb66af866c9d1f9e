// What walks are started for: the energy, and the potential at points. Each is a known part plus a mean score.
import { COULOMB, inChunks } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import type { ChargedBalls } from './solute';

/** Weighted points that share their walks. */
interface Launch {
  /** The ball that they are in; −1 for a point of the solvent. */
  readonly ball: number;
  /** x, y, z from the ball's centre, and the weight, of each. */
  readonly members: number[];
}

export interface Target {
  readonly kind: 'energy' | 'point';
  readonly launches: readonly Launch[];
  /** What the scores leave out of the energy, or of the reaction potential. */
  readonly known: number;
  /** At a point, the Coulomb potential. */
  readonly coulomb: number;
  /** About one in so many of its walks into the solvent comes near enough to a charge to score much. */
  readonly rarity: number;
}

/** A charge joins the launch of a ball if it is within this share of the radius. */
const SHARED = 0.72;

/** Keeps the walks that one point is forced to take to some seconds. */
const RAREST = 1000;

const PAIRS_PER_STEP = 4e6;

/** Σ q/r at a point, over the charges outside a ball, and that ball's grounded reaction to those inside it. */
function knownSums({ positions, radii, charges }: ChargedBalls, point: ArrayLike<number>, ball: number) {
  const [x, y, z] = [point[0], point[1], point[2]];
  const [cx, cy, cz] = ball < 0 ? [0, 0, 0] : positions.subarray(3 * ball, 3 * ball + 3);
  const radius2 = ball < 0 ? 0 : (radii[ball] * (1 - 1e-9)) ** 2;
  const depth = ball < 0 ? 0 : 1 - ((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2) / radii[ball] ** 2;
  let [coulomb, reaction] = [0, 0];
  for (let j = 0; j < charges.length; j++) {
    if (charges[j] === 0) continue;
    const direct2 = (x - positions[3 * j]) ** 2 + (y - positions[3 * j + 1]) ** 2 + (z - positions[3 * j + 2]) ** 2;
    const direct = charges[j] / Math.sqrt(direct2);
    coulomb += direct;
    const own2 =
      direct2 > 4 * radius2
        ? Infinity
        : (positions[3 * j] - cx) ** 2 + (positions[3 * j + 1] - cy) ** 2 + (positions[3 * j + 2] - cz) ** 2;
    reaction -= own2 < radius2 ? charges[j] / Math.sqrt(direct2 + depth * (radii[ball] ** 2 - own2)) : direct;
  }
  return { coulomb, reaction };
}

/** Gives each charge a ball. Balls in which much opposite charge can cancel choose first. */
function shareBalls({
  positions,
  radii,
  charges,
  holding,
}: ChargedBalls): Map<number, { atom: number; offset: number[] }[]> {
  const candidates = new Map<number, { atom: number; offset: number[] }[]>();
  for (const [atom, q] of charges.entries()) {
    if (q === 0) continue;
    for (const [rank, { ball, offset }] of holding(positions.subarray(3 * atom)).entries()) {
      if (rank > 0 && Math.hypot(...offset) > SHARED * radii[ball]) continue;
      if (!candidates.get(ball)?.push({ atom, offset })) candidates.set(ball, [{ atom, offset }]);
    }
  }
  const cancelled = (members: { atom: number }[]) =>
    members.reduce((sum, { atom }) => sum + Math.abs(charges[atom]), 0) -
    Math.abs(members.reduce((sum, { atom }) => sum + charges[atom], 0));
  const taken = new Set<number>();
  const ranked = [...candidates]
    .map(([ball, members]) => ({ ball, members, gain: cancelled(members) }))
    .sort((a, b) => b.gain - a.gain);
  return new Map(
    ranked.map(({ ball, members }) => [ball, members.filter(({ atom }) => !taken.has(atom) && taken.add(atom))]),
  );
}

/** ½ Σ q·φ_reaction. The known part costs charges², once. */
export function* energyTarget(solute: ChargedBalls, soluteDielectric: number): Steps<Target> {
  const { positions, charges } = solute;
  const groups = [...shareBalls(solute)].filter(([, members]) => members.length > 0);
  const all = groups.flatMap(([ball, members]) => members.map(({ atom }) => ({ ball, atom })));
  let known = 0;
  yield* inChunks("summing Coulomb's law", all.length, PAIRS_PER_STEP / charges.length, (begin, end) => {
    for (const { ball, atom } of all.slice(begin, end))
      known += 0.5 * charges[atom] * knownSums(solute, positions.subarray(3 * atom), ball).reaction;
  });
  const launches = groups.map(([ball, members]) => ({
    ball,
    members: members.flatMap(({ atom, offset }) => [...offset, 0.5 * charges[atom]]),
  }));
  return {
    kind: 'energy',
    launches,
    known: (COULOMB * known) / soluteDielectric,
    coulomb: 0,
    rarity: 0,
  };
}

/**
 * A walk finds a charge at depth d and distance L with a chance of about d/L, and then scores about q/d. A point's
 * rarity is the kurtosis of such scores.
 */
function rarities({ positions, radii, charges, holding }: ChargedBalls): (point: readonly number[]) => number {
  const depths = charges.map((q, atom) => {
    const deepest = q === 0 ? undefined : holding(positions.subarray(3 * atom)).at(0);
    return deepest ? radii[deepest.ball] - Math.hypot(...deepest.offset) : Infinity;
  });
  return ([x, y, z]) => {
    let [second, fourth] = [0, 0];
    for (let j = 0; j < charges.length; j++) {
      const distance = Math.sqrt(
        (x - positions[3 * j]) ** 2 + (y - positions[3 * j + 1]) ** 2 + (z - positions[3 * j + 2]) ** 2,
      );
      const score2 = (charges[j] / depths[j]) ** 2;
      const chance = distance > depths[j] ? depths[j] / distance : 1;
      second += chance * score2;
      fourth += chance * score2 * score2;
    }
    return Math.min(RAREST, fourth / second ** 2 || 0);
  };
}

/** The reaction potential at each point. */
export function* pointTargets(solute: ChargedBalls, soluteDielectric: number, points: Float64Array): Steps<Target[]> {
  const unit = COULOMB / soluteDielectric;
  const targets: Target[] = [];
  if (points.length === 0) return targets;
  const rarityAt = rarities(solute);
  yield* inChunks("summing Coulomb's law", points.length / 3, PAIRS_PER_STEP / solute.charges.length, (begin, end) => {
    for (let p = begin; p < end; p++) {
      const point = solute.centre.map((shift, axis) => points[3 * p + axis] - shift);
      const [{ ball, offset } = { ball: -1, offset: outside(solute, point) }] = solute.holding(point);
      const { coulomb, reaction } = knownSums(solute, point, ball);
      targets.push({
        kind: 'point',
        launches: [{ ball, members: [...offset, 1] }],
        known: unit * reaction,
        coulomb: unit * coulomb,
        rarity: rarityAt(point),
      });
    }
  });
  return targets;
}

/** A point of the solvent, moved off any sphere that rounding has it on, so that its first step knows its side. */
function outside({ positions, radii }: ChargedBalls, point: number[]): number[] {
  for (const [ball, radius] of radii.entries()) {
    const distance = Math.sqrt(
      (point[0] - positions[3 * ball]) ** 2 +
        (point[1] - positions[3 * ball + 1]) ** 2 +
        (point[2] - positions[3 * ball + 2]) ** 2,
    );
    if (distance < radius * (1 + 1e-9)) return point.map((x, axis) => x + 1e-8 * (x - positions[3 * ball + axis]));
  }
  return point;
}
