import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COULOMB, takeAtoms } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import { assertClose, differences, folderWith, forSeeds, need, ROOT } from '#testing';
import { expect, test } from 'vitest';
import { openmm, OPENMM_SOURCE, runOpenmm } from '../../../tooling/src/openmm';
import { buildPeptide, ff14SB, readForceField, topologyOf } from '../src';
import { typeAtoms } from '../src/mechanics/templates';
import { DISULFIDES, openPeptide, shaken, total, VACUUM } from './peptides';

const OPENMM = openmm();

const ENERGIES = `
topology = app.Topology()
chain, atoms, last = topology.addChain(), [], None
for name, element, residue in zip(given['names'], given['elements'], given['residues']):
    if residue != last:
        group, last = topology.addResidue('UNK', chain), residue
    atoms.append(topology.addAtom(name, app.Element.getBySymbol(element), group))
for i, partners in enumerate(given['bonded']):
    for j in partners:
        if j > i: topology.addBond(atoms[i], atoms[j])
system = app.ForceField(given['file']).createSystem(topology, removeCMMotion=False)
for k, force in enumerate(system.getForces()): force.setForceGroup(k)
context = openmm.Context(system, openmm.VerletIntegrator(1), openmm.Platform.getPlatformByName('Reference'))
context.setPositions([[x / 10 for x in given['positions'][3 * i:3 * i + 3]] for i in range(len(atoms))])
energy = lambda k: context.getState(getEnergy=True, groups={k}).getPotentialEnergy()._value / 4.184
answer = {type(force).__name__: energy(k) for k, force in enumerate(system.getForces())}
answer['gradient'] = [-x / 41.84 for row in context.getState(getForces=True).getForces()._value for x in row]
`;

function evaluate(forceField, atoms, settings = VACUUM, positions = atoms.positions) {
  const gradient = new Float64Array(positions.length);
  return { terms: forceField.potential(topologyOf(atoms), settings).evaluate(positions, gradient), gradient };
}

function compareWithOpenmm(forceField, file, given) {
  // OpenMM orders the atoms of a few impropers by their places in the file. AMBER's own order is the templates'.
  const topology = topologyOf(given);
  const ranks = typeAtoms(topology, forceField.tables, file).map(({ rank }, i) => 100 * topology.residues[i] + rank);
  const atoms = takeAtoms(
    given,
    Int32Array.from(ranks.keys()).sort((i, j) => ranks[i] - ranks[j]),
  );
  // Shaken, so that no improper is flat and the order of its atoms tells.
  const positions = shaken(atoms.positions, new Random(1), 0.05);
  const { bonded, residues, labels } = topologyOf(atoms);
  const theirs = runOpenmm(ENERGIES, { ...labels, bonded, residues: [...residues], positions: [...positions], file });
  const { terms, gradient } = evaluate(forceField, atoms, VACUUM, positions);
  // The two programs' Coulomb constants differ in the ninth digit.
  const within = { relative: 1e-7 };
  assertClose(terms.bonds, theirs.HarmonicBondForce, within);
  assertClose(terms.angles, theirs.HarmonicAngleForce, within);
  assertClose(terms.torsions, theirs.PeriodicTorsionForce, within);
  assertClose(terms.lennardJones + terms.coulomb, theirs.NonbondedForce, within);
  assertClose(gradient, theirs.gradient, { absolute: 1e-5 });
}

const everyResidue = () =>
  buildPeptide('PACDEFGHIKLMNPQRSTVWYHHDEKG', { states: '22=HIP,23=HID,8=HIE,24=ASH,25=GLH,26=LYN' });

test("ff14SB has OpenMM's energies and forces, on every residue and on disulfides", async (context) => {
  need(context, OPENMM, OPENMM_SOURCE);
  need(context, DISULFIDES, 'apbs-data');
  const bridged = await openPeptide(DISULFIDES);
  expect(topologyOf(bridged).closures).toHaveLength(3);
  for (const atoms of [everyResidue(), bridged]) compareWithOpenmm(ff14SB, 'amber14/protein.ff14SB.xml', atoms);
});

test('so has a force field from a file, in the older layout with classes', (context) => {
  need(context, OPENMM, OPENMM_SOURCE);
  const text = runOpenmm("answer = open(app.__path__[0] + '/data/amber99sbildn.xml').read()", {});
  compareWithOpenmm(readForceField(text), 'amber99sbildn.xml', everyResidue());
});

test('the shipped tables are what their generator writes', (context) => {
  need(context, OPENMM, OPENMM_SOURCE);
  const path = join(folderWith(), 'ff14sb.ts');
  execFileSync(process.execPath, ['tooling/scripts/ff14sb-data.js', path], { cwd: ROOT });
  expect(readFileSync(path, 'utf8')).toBe(readFileSync(`${ROOT}packages/simulate/src/mechanics/ff14sb.ts`, 'utf8'));
});

test.each([
  VACUUM,
  { dielectric: 'distance', permittivity: 4, cutoff: 6, softening: 2.5 },
  { dielectric: 'constant', permittivity: 2, cutoff: 5, softening: 2 },
])('the Cartesian gradient matches differences with %o', (settings) => {
  const atoms = buildPeptide('SWD');
  const potential = ff14SB.potential(topologyOf(atoms), settings);
  forSeeds(2, (random) => {
    const [positions, gradient] = [shaken(atoms.positions, random, 0.2), new Float64Array(atoms.positions.length)];
    potential.evaluate(positions, gradient);
    // The curvature jumps at the cutoff and at the softening distance, so the differences are of first order there.
    assertClose(
      gradient,
      differences((at) => total(potential.evaluate(at, at.slice())), positions),
      { relative: 1e-7 },
    );
  });
});

test('atom names and their order do not matter, and a kept pair list changes not one bit', () => {
  const atoms = buildPeptide('NYRLT');
  const { names, residueNumbers } = atoms.labels;
  const order = Int32Array.from(names.keys()).sort((i, j) => residueNumbers[i] - residueNumbers[j] || j - i);
  const mixed = takeAtoms(atoms, order);
  mixed.labels.names = mixed.labels.names.map((name) => (name[0] === 'H' ? 'X' : name));
  // Equivalent atoms may change places in an improper, which is nearly flat here.
  assertClose(total(evaluate(ff14SB, mixed).terms), total(evaluate(ff14SB, atoms).terms), { absolute: 1e-3 });

  const settings = { ...VACUUM, cutoff: 6 };
  const [kept, random] = [ff14SB.potential(topologyOf(atoms), settings), new Random(2)];
  for (let step = 0, positions = atoms.positions; step < 20; step++) {
    positions = shaken(positions, random, 0.2);
    const gradient = new Float64Array(positions.length);
    expect({ terms: kept.evaluate(positions, gradient), gradient }).toEqual(
      evaluate(ff14SB, atoms, settings, positions),
    );
  }
});

const ARGON = `<?xml version="1.0"?>
<ForceField> <!-- a <comment> -->
  <AtomTypes><Type name="a" class="A" element="Ar" mass="40"/></AtomTypes>
  <Residues><Residue name="AR"><Atom name="AR" type='a'/></Residue></Residues>
  <NonbondedForce coulomb14scale="1" lj14scale="1"><Atom class="A" charge="0.5" sigma="0.3" epsilon="4.184"/></NonbondedForce>
</ForceField>`;

test('a pair has its closed form, ends smoothly at the cutoff, and is finite at contact', () => {
  const two = (value) => [value, value];
  const labels = {
    names: two('AR'),
    elements: two('Ar'),
    residueNames: two('AR'),
    residueNumbers: [1, 2],
    chains: two(''),
    insertionCodes: two(''),
  };
  const at = (r, settings) =>
    evaluate(
      readForceField(ARGON),
      { positions: Float64Array.of(0, 0, 0, r, 0, 0), labels },
      { ...VACUUM, ...settings },
    );
  const r = 3 * 2 ** (1 / 6);
  assertClose([at(r).terms.lennardJones, at(r).terms.coulomb], [-1, COULOMB / 4 / r], { relative: 1e-14 });
  assertClose(at(r, { dielectric: 'distance', permittivity: 4 }).terms.coulomb, COULOMB / 16 / r ** 2, {
    relative: 1e-14,
  });
  const last = at(8 - 1e-6, { cutoff: 8 });
  assertClose([total(last.terms), ...last.gradient], new Array(7).fill(0), { absolute: 1e-6 });
  expect(at(2.01, { softening: 2 }).terms).toEqual(at(2.01).terms);
  // The tangent in r² of r⁻²ⁿ at 2 Å reaches (n + 1)·2⁻²ⁿ at zero.
  assertClose(at(0, { softening: 2 }).terms.lennardJones, 4 * (7 * 1.5 ** 12 - 4 * 1.5 ** 6), { relative: 1e-14 });
});

test.each([
  ['', /x.xml: this is not a force field/],
  [ARGON.slice(0, 200), /line 4: .* cut short/],
  [ARGON.replace('</ForceField>', ''), /line 2: <ForceField> is never closed/],
  [ARGON.replace('</Residue>', ''), /line 4: <\/Residues> does not close/],
  [ARGON.replace('sigma="0.3"', 'sigma="0,3"'), /line 5: sigma of <Atom> must be a number/],
  [ARGON.replace('mass="40"', 'mass=40'), /line 3: <Type> has an attribute that is not/],
  [ARGON.replace("type='a'", 'type="b"'), /line 4: <Atom> has the type "b", which is not defined/],
  [ARGON.replace('<AtomTypes>', '<CMAPTorsionForce/><AtomTypes>'), /line 3: <CMAPTorsionForce> is not supported/],
  [ARGON.replace('</Residue>', '<Bond from="0" to="1"/></Residue>'), /<Bond> names an atom that its residue lacks/],
])('a bad file is refused with its line (%#)', (text, message) => {
  expect(() => readForceField(text, 'x.xml')).toThrow(message);
});

test('a residue or a bond without parameters is named', () => {
  const atoms = buildPeptide('AG');
  const bare = takeAtoms(
    atoms,
    Int32Array.from(atoms.labels.names.keys()).filter((i) => atoms.labels.names[i] !== 'HA'),
  );
  expect(() => evaluate(ff14SB, bare)).toThrow(/ff14SB has no residue with the atoms and bonds of ALA A 1/);
  const lacking = new ff14SB.constructor('mine', { ...ff14SB.tables, angles: [] });
  expect(() => evaluate(lacking, atoms)).toThrow(
    /mine has no parameters for the angle CX–N3–H at atom 0 \(N of ALA A 1\)/,
  );
});
