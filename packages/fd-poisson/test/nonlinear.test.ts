import { COULOMB, GAS_CONSTANT } from '@solvkit/core';
import { assertClose } from '#testing';
import { expect, test } from 'vitest';
import { solveQuantities } from '../src';
import { cavity, estimate } from './helpers';

const KT = GAS_CONSTANT * 298.15;
const RADIUS = 6;

/** The potential on a charged sphere in the nonlinear equation, by shooting outwards and halving. */
function surfacePotential(charge, ions) {
  const density = (phi) =>
    ions.reduce(
      (sum, { charge: z, concentration }) => sum + 6.02214076e-4 * concentration * z * Math.exp((-z * phi) / KT),
      0,
    );
  let [low, high] = [0, (COULOMB * charge) / (78.54 * RADIUS)];
  for (let round = 0; round < 40; round++) {
    const guess = (low + high) / 2;
    let [phi, enclosed] = [guess, charge];
    for (let r = RADIUS, step = 0.002; phi * charge > 0 && enclosed * charge > 0; r += step) {
      enclosed += 4 * Math.PI * r * r * density(phi) * step;
      phi -= (COULOMB * enclosed * step) / (78.54 * r * (r + step));
    }
    if (phi * charge > 0) high = guess;
    else low = guess;
  }
  return low;
}

const MAGNESIUM = [
  { charge: 2, concentration: 0.03 },
  { charge: 1, concentration: 0.1 },
  { charge: -1, concentration: 0.16 },
];
const ball = (charge, ions = MAGNESIUM) =>
  cavity(RADIUS - 1, { charges: [[0, 0, 0, charge]] }, { ions, ionRadius: 1, equation: 'nonlinear' }, [[0, 0, 0.5]]);
const OPTIONS = { spacing: 0.4 };
/** What the dielectric alone gives, out to where the ions start. */
const born = (charge) => COULOMB * charge * ((1 / 78.54 - 1 / 2) / (RADIUS - 1) - 1 / (78.54 * RADIUS));

test.each([-8, 8])('a mixed salt screens a charge of %d as the radial equation says', async (charge) => {
  const { value } = await estimate(ball(charge), 'reactionPotential', OPTIONS);
  assertClose(value[0] - born(charge), surfacePotential(charge, MAGNESIUM), { relative: 0.04 });
});

test('the free energy is the work of charging', async () => {
  const { quantities } = await solveQuantities(
    ball(-8),
    ['polarFreeEnergy', 'polarEnergy', 'reactionPotential'],
    OPTIONS,
  );
  // Simpson's rule on ∫ φ dq, less ½ q·φ.
  const at = (share) => surfacePotential(-8 * share, MAGNESIUM);
  const excess = -8 * ((4 * at(0.25) + 2 * at(0.5) + 4 * at(0.75) + at(1)) / 12 - at(1) / 2);
  assertClose(quantities.polarFreeEnergy.value - quantities.polarEnergy.value, excess, { relative: 0.06 });
});

test("Newton's method converges where the linear potential is a thousand kT/e", async () => {
  const { grid, quantities } = await solveQuantities(ball(-2000), ['potential'], { spacing: 0.6 });
  expect(grid.newtonSteps).toBeLessThan(25);
  expect(quantities.potential.value[0]).toBeLessThan(0);
});

test('a salt that is not neutral, or given twice, is refused', () => {
  expect(() => ball(1, [{ charge: 2, concentration: 0.1 }])).toThrow(/medium.ions must be neutral/);
  expect(() => cavity(2, { charges: [[0, 0, 0, 1]] }, { ions: MAGNESIUM, kappa: 0.1 })).toThrow(/both ions and kappa/);
});
