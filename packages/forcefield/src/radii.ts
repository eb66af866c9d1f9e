import { describeAtom, InputError } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { elementRadius } from './elements';
import { protorRadius } from './protor';

export interface AssignedRadii {
  /** In Å. */
  readonly radii: Float64Array;
  /** One line on the atoms whose radius was guessed, if there were any. */
  readonly warnings: readonly string[];
}

const MOST_NAMES = 5;

/** ProtOr radii by residue and atom name, and else the element's. Throws an `InputError` for an unknown element. */
export function assignRadii(labels: AtomLabels): AssignedRadii {
  const { names, residueNames, elements } = labels;
  const radii = new Float64Array(names.length);
  const strangers = new Set<string>();
  let guessed = 0;
  for (let atom = 0; atom < names.length; atom++) {
    let radius = protorRadius(residueNames[atom], names[atom]);
    if (radius === undefined) {
      radius = elementRadius(elements[atom]);
      strangers.add(residueNames[atom]);
      guessed++;
    }
    if (radius === undefined) {
      const element = JSON.stringify(elements[atom]);
      throw new InputError(
        `${describeAtom({ labels }, atom)} has the unknown element ${element}; correct it, or give radii in a PQR file`,
      );
    }
    radii[atom] = radius;
  }
  const where = [...strangers].slice(0, MOST_NAMES).join(', ') + (strangers.size > MOST_NAMES ? ', …' : '');
  return {
    radii,
    warnings:
      guessed > 0
        ? [`took the element's radius for ${guessed} atom${guessed > 1 ? 's' : ''} that ProtOr lacks (in ${where})`]
        : [],
  };
}
