import { describeAtom } from '@solvkit/core';
import type { Solute } from '@solvkit/core';
import type { Differences } from './outcome';

const NAMED = 3;

/** Adds to differences what the solute says of its atoms. */
export function withAtomNames(solute: Solute, found: Omit<Differences, 'of' | 'worst'>): Differences {
  const size = (atom: number) => Math.abs(found.values[atom]);
  const worst = [...found.values.keys()]
    .filter((atom) => size(atom) > 0)
    .sort((a, b) => size(b) - size(a))
    .slice(0, NAMED)
    .map((atom) => ({ atom, name: solute.kind === 'molecule' ? describeAtom(solute, atom) : `charge ${atom}` }));
  return { ...found, of: solute.kind === 'molecule' ? 'Atom' : 'Charge', worst };
}
