import { readFileSync } from 'node:fs';
import { Random } from '@solvkit/numerics';
import { assertClose, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { buildPeptide, Dynamics, ionSolute, rigidSolute, WaterAnalysis } from '../src';
import { centroidOf, inner, minus, norm, pointAt, scaled, sumOf, wedge } from '../src/vectors';
import { Box } from '../src/water/box';
import { constrainWaters, driftWaters } from '../src/water/constraints';
import { constrainBody, driftBody, freedomOf } from '../src/water/rigid-body';
import { settleDynamics } from '../src/water/settings';
import { aligned } from '../src/water/solute';
import { TIP3P } from '../src/water/tip3p';

const SMALL = { width: 16, buffer: 3, equilibration: 0 };
const span = (positions, i, j) => norm(minus(pointAt(positions, i), pointAt(positions, j)));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

function invariants(positions, velocities, masses) {
  const moments = Array.from(masses, (mass, i) => scaled(wedge(pointAt(positions, i), pointAt(velocities, i)), mass));
  const twiceKinetic = masses.reduce(
    (sum, mass, i) => sum + mass * inner(pointAt(velocities, i), pointAt(velocities, i)),
    0,
  );
  return [...centroidOf(velocities, masses), ...sumOf(...moments), twiceKinetic];
}

test('a free water keeps its shape, momenta and energy, and tumbles alike by constraints and as a rigid body', () => {
  const masses = Float64Array.from(TIP3P.masses);
  const height = Math.sqrt(TIP3P.oh ** 2 - TIP3P.hh ** 2 / 4);
  forSeeds(5, (random) => {
    const water = Float64Array.of(0, 0, 0, TIP3P.hh / 2, height, 0, -TIP3P.hh / 2, height, 0);
    const speeds = water.map(() => random.uniform(-15, 15));
    const [body, bodySpeeds] = [water.slice(), speeds.slice()];
    constrainWaters(water, speeds);
    constrainBody(body, bodySpeeds, masses);
    assertClose(speeds, bodySpeeds, { relative: 1e-9 });
    const before = invariants(water, speeds, masses);
    for (let step = 0; step < 200; step++) {
      driftWaters(water, speeds, 0.0005);
      constrainWaters(water, speeds);
      driftBody(body, bodySpeeds, masses, 0.0005);
    }
    // Both are of second order in the turn of a step, which is about 0.01.
    assertClose(water, body, { absolute: 1e-3 });
    for (const [positions, velocities] of [
      [water, speeds],
      [body, bodySpeeds],
    ]) {
      assertClose(
        [span(positions, 0, 1), span(positions, 0, 2), span(positions, 1, 2)],
        [TIP3P.oh, TIP3P.oh, TIP3P.hh],
        { absolute: 1e-10 },
      );
      const after = invariants(positions, velocities, masses);
      assertClose(after.slice(0, 6), before.slice(0, 6), { relative: 1e-8 });
      assertClose(after[6], before[6], { relative: 1e-4 });
    }
  });
  expect(
    [
      [0, 0, 0],
      [0, 0, 0, 1, 2, 3],
      [0, 0, 0, 1, 0, 0, 0, 1, 0],
    ].map((at) => freedomOf(Float64Array.from(at), masses.slice(0, at.length / 3))),
  ).toEqual([3, 5, 6]);
});

test('a straight molecule spins at a steady rate', () => {
  const [positions, velocities] = [Float64Array.of(1, 0, 0, -1, 0, 0), Float64Array.of(0, 2, 0, 0, -2, 0)];
  for (let step = 0; step < 10; step++) driftBody(positions, velocities, Float64Array.of(5, 5), 0.05);
  assertClose(positions.slice(0, 3), [Math.cos(1), Math.sin(1), 0], { absolute: 1e-13 });
});

test('the integrator is reversible and of second order, thermostat and all', async () => {
  const run = await Dynamics.start({ width: 18, buffer: 2, equilibration: 0, solute: ionSolute('Na') });
  run.advance(100);
  const start = run.checkpoint();
  const after = async (timeStep, steps, from = start) => {
    const copy = await Dynamics.resume({ ...from, settings: { ...start.settings, timeStep } });
    copy.advance(steps);
    return copy;
  };
  const [coarse, fine, finest] = [await after(2, 5), await after(1, 10), await after(0.125, 80)];
  // By the median, since a few waters cross a face of the box, where the force jumps.
  const gap = (positions, other) => positions.map((x, at) => Math.abs(x - other[at])).sort()[positions.length >> 1];
  assertClose(gap(coarse.positions, finest.positions) / gap(fine.positions, finest.positions), 4, { absolute: 0.6 });
  const end = coarse.checkpoint();
  const back = await after(2, 5, { ...end, friction: -end.friction, velocities: end.velocities.map((v) => -v) });
  assertClose(back.positions, start.positions, { absolute: 1e-6 });
});

test("the thermostat holds the temperature, and the water has TIP3P's energy", async () => {
  const run = await Dynamics.start({ width: 16, buffer: 4, equilibration: 1.5, temperature: 310 });
  run.advance(-run.step);
  const log = Array.from({ length: 100 }, () => (run.advance(10), run.energies()));
  // The mean of T − T₀ is τ² times the friction's change over the time, which is well under 1%.
  assertClose(mean(log.map(({ temperature }) => temperature)), 310, { relative: 0.01 });
  // −9.6 kcal/mol in bulk. A box of 68 waters is only roughly that.
  assertClose(mean(log.map(({ potential }) => potential)) / run.waters, -9.6, { relative: 0.08 });
  const box = new Box(run.settings);
  for (let i = 0; i < run.waters; i++)
    expect(box.gauge(...pointAt(run.positions, 3 * i))).toBeLessThanOrEqual(1 + 1e-12);
});

test('a solute stays rigid, and in the inner region even when it is thrown at the wall', async () => {
  const solute = rigidSolute(buildPeptide('GG'));
  const first = await Dynamics.start({
    width: 26,
    height: 28,
    buffer: 2,
    density: 0.1,
    equilibration: 0,
    removeDrift: true,
    solute,
  });
  const velocities = Array.from(first.velocities, (v, at) => (at < solute.positions.length ? 3 : v / 10));
  const run = await Dynamics.resume({
    ...first.checkpoint(),
    step: 0,
    velocities,
    settings: { ...first.settings, couplingTime: 1e9 },
  });
  const box = new Box(run.settings);
  const clearances = Array.from(
    { length: 60 },
    () => (run.advance(10), Math.min(...solute.masses.map((_, i) => box.clearance(pointAt(run.positions, i))))),
  );
  expect(Math.min(...clearances)).toBeGreaterThan(0);
  expect(Math.min(...clearances)).toBeLessThan(1);
  const spans = (positions) => solute.masses.map((_, i) => span(positions, i, (5 * i + 3) % solute.masses.length));
  assertClose(spans(run.positions), spans(solute.positions), { absolute: 1e-10 });
});

test('a long solute gets an elongated box, and one that is too small is refused with a size that fits', () => {
  const solute = aligned(rigidSolute(buildPeptide('AAAAAAAA')));
  const { width, height, reactionField } = settleDynamics({}, solute);
  expect([height > width, reactionField]).toEqual([true, 'ellipsoid-image']);
  expect(() => settleDynamics({ width: 30 }, solute)).toThrow(`it fits one of ${width} × ${height} Å`);
});

test('a run resumed through JSON goes on to the last bit, from any phase, and another seed differs', async () => {
  const options = { width: 18, height: 22, buffer: 2, equilibration: 0.04, solute: ionSolute('Cl') };
  const whole = await Dynamics.start(options);
  whole.advance(150);
  let run = await Dynamics.start(options);
  for (const steps of [0, 30, 75, 20, 25]) {
    run.advance(steps);
    run = await Dynamics.resume(JSON.parse(JSON.stringify(run.checkpoint())));
  }
  expect(run.checkpoint()).toEqual(whole.checkpoint());
  expect((await Dynamics.start({ ...options, seed: 2 })).positions).not.toEqual(
    (await Dynamics.start(options)).positions,
  );
});

test('a checkpoint of version 1 opens, and a damaged one is refused', async () => {
  const stored = JSON.parse(readFileSync(new URL('./dynamics-1.json', import.meta.url), 'utf8'));
  expect((await Dynamics.resume(stored)).checkpoint()).toEqual(stored);
  for (const [change, message] of [
    [{ format: 'other' }, /not a checkpoint/],
    [{ formatVersion: 2 }, /needs a newer solvkit/],
    [{ velocities: stored.velocities.slice(1) }, /damaged: velocities/],
    [{ positions: stored.positions.with(0, null) }, /damaged: positions/],
    [{ settings: { ...stored.settings, buffer: undefined } }, /damaged: settings.buffer/],
    [{ solute: { ...stored.solute, masses: [0] } }, /masses must be a positive number/],
  ])
    await expect(Dynamics.resume({ ...stored, ...change })).rejects.toThrow(message);
});

test.each([
  [{ height: 15 }, /the height must be from 16 to 48 Å/],
  [{ height: 20, reactionField: 'images' }, /images need a regular box/],
  [{ height: 20, ionicStrength: 0.1 }, /only to images/],
  [{ cutoff: 10 }, /at most 6.92 Å in this box/],
  [{ width: 1000 }, /width must be a number from 12 to 120/],
])('%o is refused', async (options, message) => {
  await expect(Dynamics.start({ ...SMALL, ...options })).rejects.toThrow(message);
});

test('random walkers are flat, have g(r) = 1 and their own diffusion coefficient, within the errors given', () => {
  const run = { width: 16, height: 24, buffer: 6, bufferShape: 'uniform', waters: 60, frames: 1000, interval: 0.5 };
  const [box, analysis, random] = [new Box(run), new WaterAnalysis(run), new Random(1)];
  const positions = new Float64Array(9 * run.waters).map(() => random.uniform(0, 48));
  for (let frame = 0; frame < run.frames; frame++) {
    for (let at = 0; at < positions.length; at += 9)
      box.wrap(...sumOf(pointAt(positions, at / 3), scaled(random.direction(), 3)), positions.subarray(at));
    analysis.add(positions);
  }
  const { diagonalDensity, shellDensity, radialDistribution, diffusion } = analysis.result();
  // Steps of 3 Å every 0.5 ps.
  assertClose(diffusion.value, (10 * 9) / 6 / 0.5, { absolute: 3 * diffusion.uncertainty });
  expect(diffusion.uncertainty / diffusion.value).toBeLessThan(0.02);
  const scores = [diagonalDensity, shellDensity, radialDistribution].map(({ at, values, uncertainties }) =>
    values.map((value, k) => ((value - 1) / uncertainties[k]) ** 2).slice(at === radialDistribution.at ? 20 : 0),
  );
  // Student's t with nine degrees of freedom has a mean square of 1.3. Twelve slices say little by themselves.
  for (const each of scores) expect(mean(each)).toBeLessThan(3);
  assertClose(mean(scores.flat()), 1.3, { absolute: 0.5 });
});

test('a pair held at one distance gives a peak there, in the middle shells and slabs', () => {
  const analysis = new WaterAnalysis({
    width: 20,
    height: 20,
    buffer: 6,
    bufferShape: 'uniform',
    waters: 2,
    frames: 2,
    interval: 0.2,
  });
  expect(() => analysis.result()).toThrow(/only 0 of the 2 frames/);
  for (const x of [0, 1]) analysis.add(new Float64Array(18).with(0, x).with(9, x + 2.825));
  const { firstPeak, shellDensity, diagonalDensity, diffusion } = analysis.result();
  assertClose(firstPeak.position.value, 2.825, { absolute: 1e-12 });
  expect([shellDensity.values[0], diagonalDensity.values[6], diffusion]).toEqual([12, 12, undefined]);
});

test('the whole starts at rest and drifts, unless its momentum is taken away', async () => {
  const speeds = [];
  for (const removeDrift of [false, true]) {
    const run = await Dynamics.start({ ...SMALL, removeDrift });
    const masses = Array.from({ length: 3 * run.waters }, (_, i) => TIP3P.masses[i % 3]);
    speeds.push(norm(centroidOf(run.velocities, masses)));
    run.advance(20);
    speeds.push(norm(centroidOf(run.velocities, masses)));
  }
  expect(speeds.map((speed) => speed > 1e-12)).toEqual([false, true, false, false]);
});
