import { DEGREE } from '../vectors';
import type { Torsion } from './torsions';

export interface Conformation {
  readonly values: readonly number[];
  /** In kcal/mol. */
  readonly energy: number;
}

/** Conformations are one if no torsion differs by more degrees than this (Fraczkiewicz & Braun 1998). */
const ALIKE = { backbone: 8, side: 10 };

/** The torsions for which half a turn only swaps equivalent atoms. */
const SYMMETRIC = /^(chi2 of (PHE|TYR|ASP)|chi3 of GLU) /;

function differ(variable: Torsion | undefined, a: number, b: number): boolean {
  if (!variable) return Math.abs(a - b) > ALIKE.side * DEGREE;
  if (variable.kind === 'rotor') return false;
  const period = SYMMETRIC.test(variable.name) ? Math.PI : 2 * Math.PI;
  const gap = Math.abs(a - b - period * Math.round((a - b) / period));
  return gap > (variable.kind.startsWith('chi') ? ALIKE.side : ALIKE.backbone) * DEGREE;
}

/** The lowest of each set of like conformations, lowest first. Hydrogens alone make no difference. */
export function distinct<Each extends Conformation>(
  all: readonly Each[],
  variables: readonly (Torsion | undefined)[],
): Each[] {
  const kept: Each[] = [];
  for (const candidate of all.toSorted((a, b) => a.energy - b.energy))
    if (kept.every(({ values }) => variables.some((variable, k) => differ(variable, values[k], candidate.values[k]))))
      kept.push(candidate);
  return kept;
}
