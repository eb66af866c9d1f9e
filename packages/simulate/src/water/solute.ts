import { checkAtoms, InputError } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { centroidOf, eigenvectors, inner, minus, pointAt, wedge } from '../vectors';
import type { Vector } from '../vectors';

/** An ion, or a molecule that moves as one rigid body. In Å, e, Da and kcal/mol, with an entry for each atom. */
export interface RigidSolute {
  readonly positions: Float64Array;
  readonly charges: Float64Array;
  readonly masses: Float64Array;
  /** Lennard-Jones parameters. They combine with water's by the arithmetic and the geometric mean. */
  readonly sigmas: Float64Array;
  readonly epsilons: Float64Array;
  readonly labels: AtomLabels;
}

const MOST_ATOMS = 10000;

export function checkSolute(solute: RigidSolute): void {
  const { charges, masses, sigmas, epsilons, labels } = solute;
  if (!(charges.length >= 1 && charges.length <= MOST_ATOMS))
    throw new InputError(`a solute must have from 1 to ${MOST_ATOMS} atoms, not ${charges.length}`);
  checkAtoms({ positions: solute.positions, charges });
  for (const [name, values] of Object.entries({ masses, sigmas, epsilons })) {
    const sound = (value: number) => value < 1e4 && (name === 'masses' ? value > 0 : value >= 0);
    if (values.length !== charges.length || !values.every(sound))
      throw new InputError(`the solute's ${name} must be a positive number for each atom`);
  }
  const { names, elements, residueNames, residueNumbers, insertionCodes, chains } = labels;
  if (
    [names, elements, residueNames, residueNumbers, insertionCodes, chains].some((at) => at?.length !== masses.length)
  )
    throw new InputError("the solute's labels must have an entry for each atom");
}

/** The solute about the origin, with its longest principal axis along z. */
export function aligned(solute: RigidSolute): RigidSolute {
  const centre = centroidOf(solute.positions);
  const points = Array.from(solute.masses, (_, i) => minus(pointAt(solute.positions, i), centre));
  const moments = [0, 1, 2].map((j) => [0, 1, 2].map((k) => points.reduce((sum, p) => sum + p[j] * p[k], 0)));
  const [z, x] = eigenvectors(moments) as unknown as Vector[];
  const axes = [x, wedge(z, x), z];
  return { ...solute, positions: Float64Array.from(points.flatMap((p) => axes.map((axis) => inner(axis, p)))) };
}
