import { moleculeSolvation } from '@solvkit/alpb';
import { assignRadii, solvationParameters } from '@solvkit/forcefield';
import { Random } from '@solvkit/numerics';
import { measureUnion } from '@solvkit/power-diagram';
import { assertClose, differences, forSeeds, need } from '#testing';
import { expect, test } from 'vitest';
import { buildPeptide, rigidSolute, superpose, topologyOf, TorsionEnergy } from '../src';
import { descreening } from '../src/torsion/polar';
import { DEGREE, dihedralOf, minus, norm, pointAt, turned, wrapAngle } from '../src/vectors';
import { DISULFIDES, openPeptide, shaken, total, twoChains, withTorsions } from './peptides';

const PEPTIDE = buildPeptide('TWPRI');

test("torsions have IUPAC's names and atoms, and proline has no phi", () => {
  const { variables } = new TorsionEnergy(PEPTIDE);
  const atoms = Object.fromEntries(
    variables.map(({ name, atoms }) => [name, atoms.map((i) => PEPTIDE.labels.names[i]).join(' ')]),
  );
  expect(atoms).toMatchObject({
    'chi1 of THR A 1': 'N CA CB OG1',
    'phi of TRP A 2': 'C N CA C',
    'psi of TRP A 2': 'N CA C N',
    'omega of TRP A 2': 'CA C N CA',
    'chi2 of TRP A 2': 'CA CB CG CD1',
    'chi4 of ARG A 4': 'CG CD NE CZ',
    'chi2 of ILE A 5': 'CA CB CG1 CD1',
  });
  expect(Object.keys(atoms).filter((name) => name.includes('PRO'))).toEqual(['psi of PRO A 3', 'omega of PRO A 3']);
});

test('the tree gives each torsion its value, and keeps every bond and angle', () => {
  const energy = new TorsionEnergy(PEPTIDE);
  const { bonded } = topologyOf(PEPTIDE);
  const spans = (at) =>
    bonded.flatMap((around, i) =>
      around.flatMap((j) => [i, ...around].map((k) => norm(minus(pointAt(at, j), pointAt(at, k))))),
    );
  assertClose(energy.positions(energy.start), PEPTIDE.positions, { absolute: 1e-13 });
  forSeeds(5, (random) => {
    const values = shaken(energy.start, random, Math.PI);
    const positions = energy.positions(values);
    const errors = energy.variables.map(({ atoms }, k) => wrapAngle(dihedralOf(positions, atoms) - values[k]));
    assertClose(
      errors,
      errors.map(() => 0),
      { absolute: 1e-12 },
    );
    assertClose(spans(positions), spans(PEPTIDE.positions), { absolute: 1e-12 });
  });
});

test('a built helix is right-handed, of L-amino acids, and has its hydrogen bonds', () => {
  const { positions, labels } = buildPeptide('aaaaa aaa', { helices: '1-8' });
  const atom = (number, name) =>
    labels.names.findIndex((own, i) => own === name && labels.residueNumbers[i] === number);
  assertClose(dihedralOf(positions, [atom(2, 'C'), atom(3, 'N'), atom(3, 'CA'), atom(3, 'C')]), -57 * DEGREE, {
    absolute: 1e-12,
  });
  // Textbook values: 50° along four α-carbons, 34° at an L centre, and 3 Å from O to the N four on.
  assertClose(
    dihedralOf(
      positions,
      [2, 3, 4, 5].map((n) => atom(n, 'CA')),
    ) / DEGREE,
    50,
    { absolute: 3 },
  );
  assertClose(
    dihedralOf(
      positions,
      ['CA', 'N', 'C', 'CB'].map((name) => atom(3, name)),
    ) / DEGREE,
    34,
    { absolute: 3 },
  );
  assertClose(norm(minus(pointAt(positions, atom(2, 'O')), pointAt(positions, atom(6, 'N')))), 3, { absolute: 0.15 });
});

function checkGradient(energy, random, relative, step = 1e-6) {
  const [values, gradient] = [shaken(energy.start, random, 0.3), new Float64Array(energy.start.length)];
  energy.evaluate(values, gradient);
  assertClose(
    gradient,
    differences((at) => total(energy.evaluate(at)), values, step),
    { relative },
  );
}

test.each([
  { solvation: 'none' },
  { polar: 'alpb', ionicStrength: 0.15 },
  { solvation: 'apolar', surfaceWeight: 40 },
  { solvation: 'oons', helices: '2-4', restraints: 'chi@4=170..200' },
  { solvation: 'wwe', sigmas: { C: 0.3 }, torsions: 'phi side@2' },
])('the gradient by torsions matches differences with %o', (options) => {
  const energy = new TorsionEnergy(PEPTIDE, options);
  forSeeds(2, (random) => checkGradient(energy, random, 1e-7));
});

test('so it does for a second chain, which floats, and across disulfides', async (context) => {
  const energy = new TorsionEnergy(twoChains());
  expect(energy.variables.filter((variable) => !variable)).toHaveLength(6);
  checkGradient(energy, new Random(1), 1e-7);
  need(context, DISULFIDES, 'apbs-data');
  checkGradient(new TorsionEnergy(await openPeptide(DISULFIDES), { torsions: 'backbone@9-14' }), new Random(1), 1e-7);
});

test("with radii from the surface the polar term is alpb's, with its forces, which integrate to its change", async () => {
  const atoms = buildPeptide('KAD');
  const energy = new TorsionEnergy(atoms, { polar: 'alpb', bornRadii: 'surface', torsions: 'backbone chi1' });
  const vacuum = new TorsionEnergy(atoms, { dielectric: 'constant', cutoff: 0, torsions: 'backbone chi1' });
  const [values, both, alone] = [shaken(energy.start, new Random(1), 0.3), energy.start.slice(), energy.start.slice()];
  const { polar } = energy.evaluate(values, both);
  vacuum.evaluate(values, alone);
  const gradient = both.map((slope, k) => slope - alone[k]);

  const molecule = {
    ...rigidSolute(atoms),
    positions: energy.positions(values),
    radii: assignRadii(atoms.labels, 'bondi').radii,
  };
  const { polarEnergy, polarForces } = await moleculeSolvation(molecule, { soluteDielectric: 1 }, { forces: true });
  expect(polar).toBe(polarEnergy);
  const work = (at) => energy.positions(at).reduce((sum, x, k) => sum - x * polarForces[k], 0);
  assertClose(gradient, differences(work, values), { relative: 1e-7 });

  // The energy is a sum over points on the surface, good to half a percent, and it jumps as they change. So its
  // difference is taken over a long path, on which ψ brings the charged ends together.
  const k = energy.variables.findIndex(({ name }) => name === 'psi of ALA A 2');
  const along = (turn) => energy.start.with(k, energy.start[k] - turn);
  let integral = 0;
  for (let step = 0.5; step < 16; step++) {
    energy.evaluate(along(step / 8), both);
    vacuum.evaluate(along(step / 8), alone);
    integral -= (both[k] - alone[k]) / 8;
  }
  const change = energy.evaluate(along(2)).polar - energy.evaluate(along(0)).polar;
  assertClose(integral, change, { absolute: -0.005 * polar });
  expect(Math.abs(change)).toBeGreaterThan(-0.03 * polar);
});

test('descreening is the integral of r⁻⁴, and radii from it give nearly the energy of those from the surface', () => {
  // Apart, overlapping, with the atom inside the ball, and with the ball inside the atom.
  for (const [distance, atom, ball] of [
    [4, 1.5, 1.2],
    [1.5, 1.6, 1.1],
    [0.4, 1, 2],
    [0.2, 2, 1],
  ]) {
    let sum = 0;
    for (let r = atom + 5e-5; r < distance + ball; r += 1e-4) {
      const cos = Math.max(-1, Math.min(1, (r * r + distance * distance - ball * ball) / (2 * r * distance)));
      sum += (1e-4 * (1 - cos)) / (2 * r * r);
    }
    assertClose(descreening(distance, atom, ball, false), sum, { absolute: 1e-8 });
    assertClose(
      descreening(distance, atom, ball, true),
      differences(([d]) => descreening(d, atom, ball, false), [distance]),
      { absolute: 1e-9 },
    );
  }
  const [pairwise, surface] = ['pairwise', 'surface'].map((bornRadii) => {
    const energy = new TorsionEnergy(PEPTIDE, { polar: 'alpb', bornRadii });
    return energy.evaluate(energy.start).polar;
  });
  // Two models of one quantity.
  assertClose(pairwise, surface, { relative: 0.08 });
});

test("the surface term is the power diagram's Σ σA, and a restraint is flat inside its range", () => {
  const { accessibleRadii, sigmas } = solvationParameters(PEPTIDE, { set: 'wwe' });
  const { atomAreas } = measureUnion({ positions: PEPTIDE.positions, radii: accessibleRadii }, { probe: 0 });
  const energy = new TorsionEnergy(PEPTIDE, { solvation: 'wwe', surfaceWeight: 3 });
  assertClose(
    energy.evaluate(energy.start).surface,
    3 * atomAreas.reduce((sum, area, i) => sum + sigmas[i] * area, 0),
    { relative: 1e-9 },
  );

  const restraint = (degrees) => {
    const held = new TorsionEnergy(withTorsions(PEPTIDE, { 'chi1 of TRP A 2': degrees }), {
      restraints: 'chi1@A:2=160..200',
      restraintForce: 50,
    });
    return held.evaluate(held.start).restraints;
  };
  assertClose([170, -170, 150, -140].map(restraint), [0, 0, 50 * (10 * DEGREE) ** 2, 50 * (20 * DEGREE) ** 2], {
    absolute: 1e-10,
  });
});

test('helices are found by their angles', () => {
  const atoms = buildPeptide('AAAAAAGGGAAAAAGG', { helices: '2-6,10-14' });
  expect(new TorsionEnergy(atoms, { helices: 'auto' }).settings.helices).toBe('A:2-6,A:10-14');
});

test('superposition undoes a rigid motion, but not a mirror, and knows a scaling in closed form', () => {
  forSeeds(10, (random) => {
    const [axis, angle] = [random.direction(), random.uniform(0, Math.PI)];
    const moved = PEPTIDE.labels.names.flatMap((_, i) =>
      turned(minus(pointAt(PEPTIDE.positions, i), [3, -8, 1]), axis, angle),
    );
    assertClose(superpose({ ...PEPTIDE, positions: Float64Array.from(moved) }, PEPTIDE).positions, PEPTIDE.positions, {
      absolute: 1e-9,
    });
  });
  const times = (factor) =>
    superpose({ ...PEPTIDE, positions: PEPTIDE.positions.map((x) => factor * x) }, PEPTIDE).rmsd;
  assertClose(times(1.25), times(0) / 4, { relative: 1e-12 });
  expect(times(-1)).toBeGreaterThan(0.3);
});

test.each([
  [{ torsions: 'psy' }, /torsions: "psy" is not one of all, backbone/],
  [{ torsions: 'phi@3' }, /no torsion that can turn is phi@3/],
  [{ torsions: ' ' }, /names no torsions/],
  [{ helices: '7-9' }, /helices: there is no residue 7-9/],
  [{ helices: '4-2' }, /"4-2" is not a residue or a range/],
  [{ helices: 'auto' }, /has none to find/],
  [{ restraints: 'phi=10..-10' }, /must be like phi@2-8=-72..-42/],
  [{ polar: 'alpb', cutoff: 8 }, /needs a constant dielectric and no cutoff/],
  [{ ionicStrength: 0.1 }, /only with the polar term/],
  [{ cutof: 8 }, /cutof/],
])('%o is refused', (options, message) => {
  expect(() => new TorsionEnergy(PEPTIDE, options)).toThrow(message);
});

test('a wrong sequence is refused', () => {
  expect(() => buildPeptide('AAXA')).toThrow(/letter 3 of the sequence, "X"/);
  expect(() => buildPeptide('')).toThrow(/from 2 to 400 residues, not 0/);
});
