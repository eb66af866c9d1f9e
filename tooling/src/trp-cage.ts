import { buildPeptide, TorsionEnergy } from '@solvkit/simulate';
import type { NamedAtoms } from '@solvkit/simulate';

const KINDS = ['phi', 'psi', 'omega', 'chi1', 'chi2', 'chi3', 'chi4'];

/** Those torsions, in degrees, measured on model 1 of PDB entry 1L2Y (Neidigh, Fesinmeyer & Andersen 2002). */
// prettier-ignore
const ANGLES = [
  [180, -56, 177, -68, -4], [-44, -51, 179, 53, 107], [-66, -31, 175, -149, -85], [-65, -46, 176, -45, -56],
  [-65, -30, 172, -146, 81, -102], [-73, -43, 178, 179, 79], [-65, -43, -179, -76, 176],
  [-60, -26, 174, 76, 99, 176, -116], [-78, -9, -178, -93, 52], [111, 8, 179], [55, -124, 178], [-58, -29, -177],
  [-82, 19, -176, -61], [-124, 13, 176, -144], [68, 25, -173], [-144, 131, -180, 59, -175, 88, -90], [-70, 160, 178],
  [-69, 146, 176], [-77, 124, 172], [-78, -53, 180, -60],
];

/** Trp-cage, built from its sequence with standard bonds and angles, and folded by the NMR structure's torsions. */
export function trpCage(): NamedAtoms {
  const built = buildPeptide('NLYIQWLKDGGPSSGRPPPS', { angles: ANGLES.map(([phi, psi]) => [phi, psi]) });
  const { labels } = built;
  const energy = new TorsionEnergy(built, { solvation: 'none' });
  const values = energy.variables.map((torsion, k) => {
    const degrees = torsion && ANGLES[labels.residueNumbers[torsion.atoms[1]] - 1][KINDS.indexOf(torsion.kind)];
    return degrees === undefined ? energy.start[k] : (degrees * Math.PI) / 180;
  });
  return { positions: energy.positions(values), labels };
}
