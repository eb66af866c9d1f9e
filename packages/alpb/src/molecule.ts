import { checkAtoms, describeAtom, drive, InputError, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, Context, Electrolyte, Molecule, Steps } from '@solvkit/core';
import { exposedArcsSteps } from '@solvkit/gauss-bonnet';
import { boundsOf } from '@solvkit/geometry';
import { createTeam, createTeamSync } from '@solvkit/parallel';
import { bornEnergySteps } from './born-energy';
import type { BornShape } from './born-energy';
import { checkedMedium, ClosedForm } from './model';
import { FIELDS, pairKernels } from './pair-kernels';
import { PairSums } from './pair-sums';
import { sampleSurface } from './quadrature';
import { moleculeSize } from './size';

export interface MoleculeOptions {
  /** In Å; 1.4 if unset. With 0, the surface is the van der Waals surface. */
  readonly probe?: number;
  readonly forces?: boolean;
  /** Use the plain kernels and not their SIMD twins. */
  readonly plain?: boolean;
}

export interface MoleculeSolvation extends BornShape {
  /** In kcal/mol. */
  readonly polarEnergy: number;
  /** On request: minus its derivative by each atom's position, the moving surface included, in kcal/(mol·Å). */
  readonly polarForces?: Float64Array;
}

/** Radii grow by up to this share, differently for each atom, so that no probe touches four atoms at once. */
const UNTIE = 1e-7;

/** Single precision would blur the atoms of anything wider, in Å. */
const WIDEST = 2e4;

const ATOMS_PER_THREAD = 1500;

/** The balls about the origin. */
function centred({ positions, radii }: Balls): Balls {
  const { min, max } = boundsOf({ positions, radii });
  if (min.some((low, k) => max[k] - low > WIDEST)) throw new InputError(`the atoms span more than ${WIDEST} Å`);
  return {
    positions: positions.map((x, at) => x - (min[at % 3] + max[at % 3]) / 2),
    radii: radii.map((radius, i) => radius * (1 + UNTIE * ((0.6180339887498949 * i * i) % 1))),
  };
}

function* surfaceOf(balls: Balls, probe: number) {
  const arcs = yield* exposedArcsSteps(balls, probe);
  let [points, filled] = [new Float32Array(FIELDS * (40 * balls.radii.length + 200)), 0];
  yield* sampleSurface(balls, probe, arcs, ({ values }) => {
    if (filled === points.length) points = Float32Array.from({ length: 2 * filled }, (_, k) => points[k] ?? 0);
    for (let k = 0; k < FIELDS; k++) points[filled++] = values[k];
  });
  return { arcs, points: points.subarray(0, filled) };
}

/** R⁻³ = (3/4π)∫ r⁻⁶ dV over the solvent, which is exact in a sphere. No atom is deeper than the molecule is wide. */
function radiiFrom(
  integrals: Float64Array,
  molecule: Molecule & { charges: Float64Array },
  size: number,
): Float64Array {
  return integrals.map((integral, i) => {
    if (!(integral > 0) && molecule.radii[i] === 0 && molecule.charges[i] !== 0) {
      throw new InputError(
        `${describeAtom(molecule, i)} has a charge but is not inside the solute; give it a larger radius`,
      );
    }
    return Math.min(2 * size, integral > 0 ? Math.cbrt((4 * Math.PI) / integral) : Infinity);
  });
}

/** The surface's sums, and the rest of the work for a team with room for them. */
function* setUp(molecule: Molecule, electrolyte: Partial<Electrolyte>, options: MoleculeOptions) {
  const { probe = SOLUTE_FIELDS.probe.default, forces = false } = options;
  const { charges } = molecule;
  checkAtoms(molecule);
  if (!charges) throw new InputError('the atoms have no charges');
  if (!molecule.radii.some(Boolean)) throw new InputError('there is no surface, since no atom has a radius');
  const [medium, balls] = [checkedMedium(electrolyte), centred(molecule)];
  const { arcs, points } = yield* surfaceOf(balls, probe);
  const sums = new PairSums(balls.positions, points);
  const sources = { ...molecule, charges };

  function* solve(team: Parameters<PairSums['integrals']>[0]): Steps<MoleculeSolvation> {
    const { size, gradient } = moleculeSize(balls);
    const bornRadii = radiiFrom(yield* sums.integrals(team), sources, size);
    const polarEnergy = yield* sums.energy(team, sources.charges, bornRadii, new ClosedForm(medium, size));
    if (!forces) return { polarEnergy, bornRadii, size };
    const { byPosition, byRadius, bySize } = yield* bornEnergySteps(sources, { bornRadii, size }, medium);

    // With I = R⁻³: moving an atom within the surface adds (3/4π)∮ n/r⁶ dA to its own I, and moving the surface outward
    // by v takes (3/4π)∮ v/r⁶ dA from every I. A probe moves so as to keep touching its atoms.
    const weights = byRadius.map((slope, i) =>
      bornRadii[i] < 2 * size ? (-slope * bornRadii[i] ** 4) / (4 * Math.PI) : 0,
    );
    const { atAtoms, atPoints } = yield* sums.sensitivities(team, weights);
    const polarForces = byPosition.map(
      (slope, at) => -(slope + bySize * gradient[at] + weights[Math.floor(at / 3)] * atAtoms[at]),
    );
    let point = 0;
    yield* sampleSurface(balls, probe, arcs, ({ atoms, towards, shares }) => {
      const pressure = atPoints[3 * point++];
      for (let k = 0; k < 9; k++)
        polarForces[3 * atoms[Math.floor(k / 3)] + (k % 3)] += pressure * shares[Math.floor(k / 3)] * towards[k];
    });
    return { polarEnergy, bornRadii, size, polarForces };
  }
  return { bytes: sums.layout.bytes, solve };
}

/**
 * A molecule's polar energy in closed form, with effective Born radii from an r⁻⁶ integral over its solvent-excluded
 * surface. Time grows as the square of the atoms, with a small factor.
 */
export async function moleculeSolvation(
  molecule: Molecule,
  electrolyte: Partial<Electrolyte> = {},
  options: MoleculeOptions = {},
  context: Context = {},
): Promise<MoleculeSolvation> {
  const { bytes, solve } = await drive(setUp(molecule, electrolyte, options), context);
  const threads = Math.min(context.threads ?? 1, molecule.radii.length / ATOMS_PER_THREAD);
  const team = await createTeam(pairKernels, { bytes, threads, plain: options.plain });
  try {
    return await drive(solve(team), context);
  } finally {
    team.close();
  }
}

/** `moleculeSolvation` on one thread and in steps, for callers that cannot wait, such as a minimiser. */
export function* moleculeSolvationSteps(
  molecule: Molecule,
  electrolyte: Partial<Electrolyte> = {},
  options: Omit<MoleculeOptions, 'plain'> = {},
): Steps<MoleculeSolvation> {
  const { bytes, solve } = yield* setUp(molecule, electrolyte, options);
  return yield* solve(createTeamSync(pairKernels.binaries, { bytes }));
}
