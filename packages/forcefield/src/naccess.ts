// NACCESS's radii (Hubbard & Thornton 1993, after Chothia 1976), for the atoms that FreeSASA gives them to.
import { residueKind } from '@solvkit/core';
import { protorRadius } from './protor';

const ANY_RESIDUE = new Map([
  ...Object.entries({ C: 1.76, O: 1.4, CA: 1.87, N: 1.65, CB: 1.87, OXT: 1.4, P: 1.9 }),
  ..."OP1 OP2 OP3 O5' O4' O3' O2'".split(' ').map((name) => [name, 1.4] as const),
  ..."C5' C4' C3' C2' C1'".split(' ').map((name) => [name, 1.8] as const),
]);

/** In Å, if NACCESS knows the atom. It sorts atoms as ProtOr does, into fewer types. */
export function naccessRadius(residueName: string, atomName: string): number | undefined {
  const common = ANY_RESIDUE.get(atomName);
  if (common !== undefined) return common;
  if (atomName === 'SE' && (residueName === 'MSE' || residueName === 'SEC')) return 1.8;
  const [protor, kind] = [protorRadius(residueName, atomName), residueKind(residueName)];
  if (protor === undefined || kind === 'other' || ['ASX', 'GLX', 'MSE', 'PYL'].includes(residueName)) return undefined;
  if (atomName[0] === 'O') return 1.4;
  if (atomName[0] === 'S') return 1.85;
  if (kind === 'nucleic') return atomName[0] === 'C' ? 1.8 : 1.6;
  if (atomName[0] === 'N') return atomName === 'NZ' ? 1.5 : 1.65;
  return protor > 1.8 ? 1.87 : 1.76;
}
