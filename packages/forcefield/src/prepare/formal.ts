// The formal-charge model of Fenley, Mascagni, McClain, Silalahi & Simonov (2010), section 2.5. The paper has no
// nucleic acids; here each phosphate's charge is on its two free oxygens.
import { elementRadius } from '../elements';
import type { Group } from './model';

// prettier-ignore
const CHARGES: Record<string, number> = {
  'ARG NH1': 0.5, 'ARG NH2': 0.5, 'LYS NZ': 1, 'HIS ND1': 0.25, 'HIS NE2': 0.25,
  'ASP OD1': -0.5, 'ASP OD2': -0.5, 'GLU OE1': -0.5, 'GLU OE2': -0.5, OXT: -1, OP1: -0.5, OP2: -0.5,
};

const RADII: Record<string, number> = { C: 1.7, N: 1.4, O: 1.4, S: 1.8 };

/** Gives the heavy atoms of residues their formal charges, and takes away their hydrogens. */
export function applyFormalCharges(groups: readonly Group[]): void {
  for (const group of groups) {
    if (group.residue === undefined) continue;
    group.hydrogens = [];
    group.heavy = group.heavy.map((atom) => {
      const charge = CHARGES[`${group.residue} ${atom.name}`] ?? CHARGES[atom.name] ?? 0;
      return { ...atom, parameters: { charge, radius: RADII[atom.element] ?? elementRadius(atom.element) } };
    });
  }
}
