import { InputError } from '@solvkit/core';
import { assignTerms } from './assign';
import { angleEnergy, bondEnergy, torsionEnergy } from './bonded';
import { FF14SB } from './ff14sb';
import { PairEnergy } from './nonbonded';
import type { AtomParameters, PairSettings } from './nonbonded';
import { PairList } from './pair-list';
import { readTables } from './read-tables';
import type { ParameterTables } from './tables';
import { typeAtoms } from './templates';
import type { Topology } from './topology';

/** Named energies in kcal/mol, which add up to the whole. */
export type Terms = Readonly<Record<string, number>>;

/** A force field on one molecule. */
export interface Potential {
  /** In e. The polar term needs them. */
  readonly charges: Float64Array;
  /** Returns the terms at these positions, and adds the gradient of their sum. It must depend on nothing else. */
  evaluate(positions: Float64Array, gradient: Float64Array): Terms;
}

/** Any energy of a molecule's atoms. */
export interface ForceField {
  readonly name: string;
  /** Throws an `InputError` if it lacks parameters for the molecule. */
  potential(topology: Topology, pairs: PairSettings): Potential;
}

/** A force field of AMBER's form: harmonic bonds and angles, periodic torsions, Lennard-Jones and Coulomb pairs. */
export class TabulatedForceField implements ForceField {
  constructor(
    readonly name: string,
    readonly tables: ParameterTables,
  ) {}

  atoms(topology: Topology): AtomParameters {
    const atoms = typeAtoms(topology, this.tables, this.name);
    const [masses, sigmas, epsilons] = ([3, 4, 5] as const).map((field) =>
      Float64Array.from(atoms, ({ type }) => type[field]),
    );
    return { charges: Float64Array.from(atoms, ({ charge }) => charge), masses, sigmas, epsilons };
  }

  potential(topology: Topology, settings: PairSettings): Potential {
    const { name, tables } = this;
    const { bonds, angles, torsions } = assignTerms(topology, typeAtoms(topology, tables, name), tables, name);
    const atoms = this.atoms(topology);
    const [list, pairs] = [new PairList(topology, settings.cutoff), new PairEnergy(atoms, settings)];
    return {
      charges: atoms.charges,
      evaluate(positions, gradient) {
        const near = pairs.sum(list.threeApart, positions, gradient, tables.scale14);
        const far = pairs.sum(list.at(positions), positions, gradient);
        return {
          bonds: bondEnergy(bonds, positions, gradient),
          angles: angleEnergy(angles, positions, gradient),
          torsions: torsionEnergy(torsions, positions, gradient),
          lennardJones: near[0] + far[0],
          coulomb: near[1] + far[1],
        };
      },
    };
  }
}

/** AMBER ff14SB (Maier et al. 2015), with the ions that go with TIP3P. */
export const ff14SB = new TabulatedForceField('ff14SB', FF14SB);

const MOST_CHARACTERS = 2e7;

/** Reads a force field in OpenMM's XML. Throws an `InputError`, with the line, for any term that it does not have. */
export function readForceField(text: string, name = 'the force field'): TabulatedForceField {
  if (text.length > MOST_CHARACTERS)
    throw new InputError(`${name} is larger than the limit of ${MOST_CHARACTERS / 1e6} MB`);
  try {
    return new TabulatedForceField(name, readTables(text));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}
