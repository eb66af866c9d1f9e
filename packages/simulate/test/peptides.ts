import { readFileSync } from 'node:fs';
import { prepareMolecule } from '@solvkit/forcefield';
import { readStructure } from '@solvkit/io';
import { APBS_DATA } from '#testing';
import { buildPeptide, TorsionEnergy } from '../src';

export const total = (terms) => Object.values(terms).reduce((a, b) => a + b);

/** With every variable moved at random by up to `by`. */
export const shaken = (values, random, by) => values.map((value) => value + random.uniform(-by, by));

export const VACUUM = { dielectric: 'constant', permittivity: 1, cutoff: Infinity, softening: 0 };

/** Two short peptides, side by side. */
export function twoChains() {
  const parts = [buildPeptide('KSF'), buildPeptide('GPE')];
  const joined = (name) => parts.flatMap(({ labels }) => [...labels[name]]);
  const labels = Object.fromEntries(Object.keys(parts[0].labels).map((name) => [name, joined(name)]));
  labels.chains = parts.flatMap(({ labels }, k) => labels.chains.map(() => 'AB'[k]));
  const moved = parts[1].positions.map((x, at) => x + [0, 1, 8][at % 3]);
  return { positions: Float64Array.of(...parts[0].positions, ...moved), labels };
}

export function withTorsions(atoms, degrees) {
  const energy = new TorsionEnergy(atoms, { solvation: 'none' });
  const values = energy.variables.map(({ name, angle }) => (name in degrees ? (degrees[name] * Math.PI) / 180 : angle));
  return { ...atoms, positions: energy.positions(values) };
}

/** A module of the LDL receptor, with three disulfides. */
export const DISULFIDES = `${APBS_DATA}/bem/test_proteins/1ajj.pqr`;

export const openPeptide = async (path) => prepareMolecule(await readStructure(readFileSync(path), path));
