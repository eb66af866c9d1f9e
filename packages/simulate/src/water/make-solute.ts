import { parseOption } from '@solvkit/core';
import { ff14SB } from '../mechanics/force-field';
import type { TabulatedForceField } from '../mechanics/force-field';
import { topologyOf } from '../mechanics/topology';
import type { NamedAtoms } from '../mechanics/topology';
import { ION } from './options';
import type { RigidSolute } from './solute';

/** A molecule, with all its hydrogens, as a solute with a force field's charges and Lennard-Jones parameters. */
export function rigidSolute(atoms: NamedAtoms, forceField: TabulatedForceField = ff14SB): RigidSolute {
  return { positions: atoms.positions, labels: atoms.labels, ...forceField.atoms(topologyOf(atoms)) };
}

/** An ion by its element, with AMBER's parameters for TIP3P (Joung & Cheatham 2008; Li et al. 2013). */
export function ionSolute(element: string): RigidSolute {
  const name = String(parseOption(ION, element, 'the ion')).toUpperCase();
  const labels = {
    names: [name],
    elements: [element],
    residueNames: [name === 'I' ? 'IOD' : name],
    residueNumbers: Int32Array.of(1),
    insertionCodes: [''],
    chains: ['A'],
    hetero: Uint8Array.of(1),
  };
  return rigidSolute({ positions: new Float64Array(3), labels });
}
