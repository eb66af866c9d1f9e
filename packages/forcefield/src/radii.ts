import { byNames, describeAtom, InputError, standardAtom, standardResidue } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { bondiRadius, elementRadius } from './elements';
import { naccessRadius } from './naccess';
import { protorRadius } from './protor';
import type { RadiusSet } from './radii-config';

export interface AssignedRadii {
  /** In Å. */
  readonly radii: Float64Array;
  /** One line on the atoms whose radius was guessed, if there were any. */
  readonly warnings: readonly string[];
}

const MOST_NAMES = 5;

/** Longer than a bond to hydrogen, in Å; and how far along the file its other end is looked for. */
const [BOND, MOST_STEPS] = [1.45, 10_000];

function builtIn(name: string, radiusOf: typeof protorRadius, apolar: RegExp): RadiusSet {
  return {
    name,
    lookUp(residueName, atomName) {
      const radius = radiusOf(residueName, atomName);
      return radius === undefined ? undefined : { radius, polar: !apolar.test(atomName) };
    },
  };
}

/** Under the wwPDB's names. As in FreeSASA, sulphur, selenium and phosphorus are polar in ProtOr and not in NACCESS. */
export const RADIUS_SETS = {
  protor: builtIn('ProtOr', protorRadius, /^C/),
  naccess: builtIn('NACCESS', naccessRadius, /^[CSP]/),
} as const;

/** A set by its name, or one from `parseRadiiConfig`. Bondi's goes by element. */
export type Radii = keyof typeof RADIUS_SETS | 'bondi' | RadiusSet;

/** Looks an atom up under the wwPDB's names too, so that HSD is as HIS. A set of the user's own is first taken literally. */
function finder(radii: Exclude<Radii, 'bondi'>): RadiusSet['lookUp'] {
  const set = typeof radii === 'string' ? RADIUS_SETS[radii] : radii;
  return byNames(
    (residue, atom) => set.lookUp(residue, atom) ?? set.lookUp(standardResidue(residue), standardAtom(residue, atom)),
  );
}

/** Radii by residue and atom name, and else the element's. Throws an `InputError` for an unknown element. */
export function assignRadii(labels: AtomLabels, set: Radii = 'protor'): AssignedRadii {
  const { names, residueNames, elements } = labels;
  const find = set === 'bondi' ? undefined : finder(set);
  const radii = new Float64Array(names.length);
  const strangers = new Set<string>();
  let guessed = 0;
  for (let atom = 0; atom < names.length; atom++) {
    let radius = find ? find(residueNames[atom], names[atom])?.radius : bondiRadius(elements[atom]);
    if (radius === undefined) {
      radius = elementRadius(elements[atom]);
      strangers.add(residueNames[atom]);
      guessed++;
    }
    if (radius === undefined) {
      const element = JSON.stringify(elements[atom]);
      throw new InputError(
        `${describeAtom({ labels }, atom)} has the unknown element ${element}; correct it, leave it out by a selection, or give radii in a PQR file`,
      );
    }
    radii[atom] = radius;
  }
  const name = set === 'bondi' ? 'Bondi' : (typeof set === 'string' ? RADIUS_SETS[set] : set).name;
  const where = [...strangers].slice(0, MOST_NAMES).join(', ') + (strangers.size > MOST_NAMES ? ', …' : '');
  const atoms = `${guessed} atom${guessed > 1 ? 's' : ''}`;
  return {
    radii,
    warnings: guessed > 0 ? [`took the element's radius for ${atoms} that ${name} lacks (in ${where})`] : [],
  };
}

/**
 * 1 for each polar atom: as the set says, and for an atom that it lacks, any element but carbon. A hydrogen is as the
 * nearest heavy atom among its neighbours in the file.
 */
export function polarAtoms(labels: AtomLabels, positions: Float64Array, set: Radii = 'protor'): Uint8Array {
  const { names, residueNames, elements } = labels;
  const find = finder(set === 'bondi' ? 'protor' : set);
  const isHydrogen = (atom: number) => elements[atom] === 'H' || elements[atom] === 'D';
  const own = (atom: number) => find(residueNames[atom], names[atom])?.polar;
  const polar = new Uint8Array(names.length);
  for (let atom = 0; atom < polar.length; atom++) polar[atom] = Number(own(atom) ?? elements[atom] !== 'C');
  for (let atom = 0; atom < polar.length; atom++) {
    if (!isHydrogen(atom) || own(atom) !== undefined) continue;
    let nearest = Infinity;
    // Hydrogens follow their atom, their residue or their whole molecule. Look both ways until a bond turns up.
    for (let step = 1; step < 2 * Math.min(polar.length, MOST_STEPS) && nearest > BOND ** 2; step++) {
      const other = atom + (step % 2 ? -(step + 1) / 2 : step / 2);
      if (other < 0 || other >= polar.length || isHydrogen(other)) continue;
      let squared = 0;
      for (let axis = 0; axis < 3; axis++) squared += (positions[3 * atom + axis] - positions[3 * other + axis]) ** 2;
      if (squared < nearest) [nearest, polar[atom]] = [squared, polar[other]];
    }
  }
  return polar;
}
