import { COULOMB, debyeKappa } from '@solvkit/core';
import { ellipsoidImages, sphereReaction } from '@solvkit/image-charges';
import { Random } from '@solvkit/numerics';
import { assertClose, differences, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { ionSolute } from '../src';
import { minus, norm, pointAt, sumOf } from '../src/vectors';
import { Box } from '../src/water/box';
import { constrainWaters } from '../src/water/constraints';
import { Forces } from '../src/water/forces';
import { fillBox } from '../src/water/lattice';
import { PairSums } from '../src/water/pair-sums';
import { settleDynamics } from '../src/water/settings';
import { Sources } from '../src/water/sources';
import { TIP3P } from '../src/water/tip3p';

function system(options, solute) {
  const settings = settleDynamics(options);
  const box = new Box(settings);
  const random = new Random(1);
  const positions = fillBox(box, settings.density, random, solute);
  const first = solute ? 1 : 0;
  for (let at = 3 * first; at < positions.length; at += 9)
    random.direction().forEach((x, k) => [0, 3, 6].forEach((atom) => (positions[at + atom + k] += 0.1 * x)));
  const charges = new Float64Array(positions.length / 3).map((_, i) =>
    i < first ? solute.charges[0] : TIP3P.charges[(i - first) % 3],
  );
  const sources = new Sources(box, settings, charges.length);
  sources.update(positions, charges, first);
  const inside = {
    positions: sources.positions.slice(0, 3 * sources.inside),
    charges: sources.charges.slice(0, sources.inside),
  };
  return { settings, box, solute, positions, charges, sources, inside };
}

async function forcesOf(model, resources) {
  const forces = await Forces.create(model, resources);
  forces.update(model.positions);
  const result = { values: forces.values, energies: forces.energies() };
  forces.close();
  return result;
}

/** Every lattice vector out to three cells. */
function lattice({ width, height }) {
  const steps = [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6];
  const all = steps.flatMap((i) => steps.flatMap((j) => steps.map((k) => [i, j, k])));
  return all
    .filter(([i, j, k]) => (i - j) % 2 === 0 && (i - k) % 2 === 0)
    .map(([i, j, k]) => [(i * width) / 2, (j * width) / 2, (k * height) / 2]);
}

test("the box has the paper's sizes, and wrapping finds the nearest image", () => {
  const shape = { width: 30, height: 45, buffer: 6 };
  const [uniform, scaled] = ['uniform', 'scaled'].map((bufferShape) => new Box({ ...shape, bufferShape }));
  const corner = (Math.sqrt(5) * 30) / 4;
  assertClose([uniform.minor, uniform.major, scaled.major], [corner + 6, 1.5 * corner + 6, 1.5 * (corner + 6)], {
    relative: 1e-15,
  });
  expect(scaled.translations).toHaveLength(14);
  // The inner region is (√3 − √5/2)L − 2τ wide, towards a hexagon of a regular box.
  const along = ((Math.sqrt(3) - Math.sqrt(5) / 2) * 30 - 12) / 2 / Math.sqrt(3);
  assertClose(scaled.clearance([along, along, 1.5 * along]), 0, { absolute: 1e-12 });
  const [near, vectors] = [new Float64Array(3), lattice(shape)];
  forSeeds(200, (random) => {
    const point = [0, 0, 0].map(() => random.uniform(-50, 50));
    uniform.wrap(...point, near);
    expect(uniform.gauge(...near)).toBeLessThanOrEqual(1);
    const nearest = Math.min(...vectors.map((vector) => norm(minus(point, vector))));
    if (nearest < uniform.inradius) assertClose(norm(near), nearest, { absolute: 1e-12 });
  });
});

test.each([
  { width: 20, height: 30, bufferShape: 'scaled' },
  { width: 13, height: 17, buffer: 10 },
])(
  'the buffer holds just the periodic charges in the cavity, and the images are those of ellipsoidImages: %o',
  (options) => {
    const { box, positions, charges, sources, inside } = system(options);
    const copies = lattice(box).flatMap((vector) =>
      [...charges].filter((_, i) => box.level(...sumOf(pointAt(positions, i), vector)) < 1),
    );
    expect(inside.charges.toSorted()).toEqual(Float64Array.from(copies).sort());
    const images = ellipsoidImages(inside, {
      semiAxes: [box.minor, box.minor, box.major],
      soluteDielectric: 1,
      solventDielectric: 80,
    });
    assertClose(sources.charges.subarray(sources.inside, sources.count), images.charges, { relative: 1e-11 });
    assertClose(sources.positions.subarray(3 * sources.inside, 3 * sources.count), images.positions, {
      relative: 1e-11,
    });
  },
);

test('cut at whole waters, the cavity is neutral', () => {
  const { inside } = system({ width: 20, bufferCut: 'molecules' });
  assertClose(
    inside.charges.reduce((a, b) => a + b),
    0,
    { absolute: 1e-10 },
  );
});

test.each([
  [{}, { mode: 'modified-friedman' }, 1e-4],
  [{ ionicStrength: 0.02, imageNodes: 3 }, { nodes: 3 }, 1e-3],
])("a sphere's reaction field is sphereReaction's: %o", async (options, same, relative) => {
  const model = system({ width: 16, buffer: 4, ...options }, ionSolute('Na'));
  const [on, off] = [
    await forcesOf(model),
    await forcesOf({ ...model, settings: settleDynamics({ width: 16, buffer: 4, reactionField: 'none' }) }),
  ];
  const sphere = {
    radius: model.box.minor,
    soluteDielectric: 1,
    solventDielectric: 80,
    kappa: debyeKappa(options.ionicStrength ?? 0, 80, 300),
  };
  const { polarForces, reactionPotential } = sphereReaction(model.inside, sphere, {
    ...same,
    forces: true,
    points: model.positions,
  });
  assertClose(
    on.values.map((force, at) => force - off.values[at]),
    polarForces.subarray(0, on.values.length),
    { relative },
  );
  assertClose(
    on.energies.reaction,
    model.charges.reduce((sum, q, i) => sum + (q * reactionPotential[i]) / 2, 0),
    { relative },
  );
});

test("without a reaction field, forces and energies are Coulomb's and Lennard-Jones's sums, by either kernel", async () => {
  const model = system({ width: 15, height: 20, buffer: 3, reactionField: 'none' }, ionSolute('Cl'));
  const { box, positions, charges, inside, solute, settings } = model;
  solute.positions.set([0.2, 0.1, 0.3]);
  positions.set(solute.positions);
  inside.positions.set(solute.positions);
  const [expected, vectors] = [new Float64Array(positions.length), lattice(box).filter((vector) => norm(vector) < 30)];
  const energies = { coulomb: 0, lennardJones: 0 };
  const molecule = (i) => Math.ceil(i / 3);
  const add = (i, offset, push) => offset.forEach((x, k) => (expected[3 * i + k] += push * x));
  const sites = [...charges.keys()].filter((i) => i === 0 || i % 3 === 1);
  for (const [i, q] of charges.entries()) {
    for (const [j, other] of inside.charges.entries()) {
      const offset = minus(pointAt(positions, i), pointAt(inside.positions, j));
      if (j !== i) add(i, offset, (COULOMB * q * other) / norm(offset) ** 3);
      if (j >= charges.length || molecule(j) !== molecule(i))
        energies.coulomb += (COULOMB * q * other) / norm(offset) / 2;
    }
    for (const j of sites.includes(i) ? sites : []) {
      const [sigma, epsilon] =
        i && j
          ? [TIP3P.sigma, TIP3P.epsilon]
          : [(TIP3P.sigma + solute.sigmas[0]) / 2, Math.sqrt(TIP3P.epsilon * solute.epsilons[0])];
      for (const offset of vectors.map((vector) =>
        sumOf(minus(pointAt(positions, i), pointAt(positions, j)), vector),
      )) {
        const r = norm(offset);
        if (r === 0 || r >= settings.cutoff) continue;
        energies.lennardJones += 2 * epsilon * ((sigma / r) ** 12 - (sigma / r) ** 6);
        add(i, offset, (24 * epsilon * (2 * (sigma / r) ** 12 - (sigma / r) ** 6)) / r ** 2);
      }
    }
  }
  for (const plain of [false, true]) {
    const { values, energies: actual } = await forcesOf(model, { plain });
    // Single precision, and for the energy after the large terms within each water have been taken off.
    expect(actual.wall).toBe(0);
    assertClose(values, expected, { relative: 1e-5 });
    assertClose([actual.coulomb, actual.lennardJones], Object.values(energies), { absolute: 0.01 });
  }
});

test('in a long box, skipping far groups of waters loses no pair within the cutoff', async () => {
  const { box, positions } = system({ width: 30, height: 52, reactionField: 'none' });
  const [fast, all] = await Promise.all(
    [false, true].map(async (plain) => {
      const forces = new Float64Array(positions.length);
      const sums = await PairSums.create(positions.length / 3, positions.length / 3, { plain });
      return { energy: sums.dispersion(positions, box, 5, forces), forces };
    }),
  );
  // One pair at the cutoff has 0.04 kcal/mol, and pulls with as much for each Å.
  assertClose(fast.energy, all.energy, { absolute: 0.01 });
  assertClose(fast.forces, all.forces, { absolute: 0.01 });
});

test("the solute's Lennard-Jones terms and the wall are gradients of their energies", async () => {
  const model = system(
    { width: 20, buffer: 3, reactionField: 'none' },
    { ...ionSolute('K'), charges: Float64Array.of(0) },
  );
  const forces = await Forces.create(model);
  const energy = (ion) => {
    forces.update(Float64Array.of(...ion, ...model.positions.subarray(3)));
    const { lennardJones, wall } = forces.energies();
    return lennardJones + wall;
  };
  const place = Float64Array.of(1.3, 1.2, 1.5);
  const slopes = differences(energy, place);
  energy(place);
  expect(forces.energies().wall).toBeGreaterThan(0);
  assertClose(
    forces.values.slice(0, 3).map((force) => -force),
    slopes,
    { relative: 1e-7 },
  );
});

test.each([
  [30, 45],
  [38, 48],
])(
  'in a box of %i × %i Å the fast sums give the direct accelerations to three in a thousand, and threads change nothing',
  async (width, height) => {
    const accelerations = async (sum, resources) => {
      const model = system({ width, height, sum });
      const values = (await forcesOf(model, resources)).values.map(
        (force, at) => force / TIP3P.masses[Math.floor(at / 3) % 3],
      );
      constrainWaters(model.positions, values);
      return values;
    };
    const direct = await accelerations('direct');
    for (const sum of ['equivalent', 'fmm']) {
      const fast = await accelerations(sum);
      expect(Math.hypot(...fast.map((value, at) => value - direct[at])) / Math.hypot(...direct)).toBeLessThan(3e-3);
      expect(await accelerations(sum, { threads: 2 })).toEqual(fast);
    }
  },
);
