// What the three plugins share.
import { drive, pointOnCharge } from '@solvkit/core';
import type { Context, Cost, Job, OptionSpecs, Solution, Steps } from '@solvkit/core';
import { energyOf } from './results';
import type { Potentials } from './results';

type CavityJob = Job<OptionSpecs, 'cavity'>;

const ofCharges = (name: string) => name.startsWith('polar');

/** @param byPairs whether the series can also be summed pair by pair, as a sphere's can */
export function seriesCost({ problem: { solute, points }, quantities }: CavityJob, byPairs: boolean): Cost {
  const { positions, charges, semiAxes } = solute;
  // A charge at a share t of the way out needs about 40/(1 − t) orders, and more in a long or flat cavity.
  const aspect = Math.max(...semiAxes) / Math.min(...semiAxes);
  const level = charges.reduce(
    (most, _, i) => Math.max(most, Math.hypot(...semiAxes.map((length, k) => positions[3 * i + k] / length))),
    0,
  );
  const orders = (40 * aspect) / (1 - level);
  const targets =
    (quantities.some(ofCharges) ? charges.length : 0) + (quantities.every(ofCharges) ? 0 : (points?.length ?? 0) / 3);
  const work = Math.min(byPairs ? (charges.length * targets) / 2 : Infinity, ((charges.length + targets) * orders) / 3);
  return { seconds: (byPairs ? 4e-9 : 8e-9) * work * orders, bytes: 100 * (orders + targets) };
}

/** The quantities that the job asks for, given the series at any points. */
export async function solveBySeries(
  { problem: { solute, points }, quantities }: CavityJob,
  context: Context,
  at: (points: Float64Array) => Steps<Potentials>,
  known: object = {},
): Promise<Solution> {
  const values: Record<string, number | Float64Array> = { ...known };
  if (quantities.includes('polarEnergy'))
    values.polarEnergy ??= energyOf(solute, (await drive(at(solute.positions), context)).reactionPotential);
  if (points && !quantities.every(ofCharges)) Object.assign(values, await drive(at(points), context));
  const singular = quantities.includes('potential')
    ? (values.potential as Float64Array).findIndex((value) => !Number.isFinite(value))
    : -1;
  if (singular >= 0) throw pointOnCharge(singular);
  return { quantities: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])) };
}
