import type { ChargeDistribution, DielectricObject, Ion, Multipole } from './extensions';
import type { Balls, Molecule, PointCharges } from './molecule';
import type { OptionSpecs } from './options';

export type * from './extensions';

export interface MoleculeSolute extends Molecule {
  readonly kind: 'molecule';
  /** Radius of the solvent probe, in Å. */
  readonly probe: number;
  /** The dielectric boundary: the solvent-excluded, the van der Waals or the accessible surface. */
  readonly surface: 'ses' | 'vdw' | 'sas';
  /** Indices of the atoms that form the ligand. */
  readonly ligand?: Int32Array;
  /** Bodies beside the atoms. With these or with distributions, there may be no atoms at all. */
  readonly objects?: readonly DielectricObject[];
  readonly distributions?: readonly ChargeDistribution[];
  readonly multipoles?: readonly Multipole[];
}

/** An ellipsoid about the origin, with point charges inside it. */
export interface CavitySolute extends PointCharges {
  readonly kind: 'cavity';
  /** Along x, y and z, in Å. */
  readonly semiAxes: readonly [number, number, number];
  readonly multipoles?: readonly Multipole[];
}

/** Dielectric spheres, with point charges in the solvent among them. */
export interface SpheresSolute extends PointCharges {
  readonly kind: 'spheres';
  readonly spheres: Balls & { readonly dielectrics: Float64Array };
}

export type Solute = MoleculeSolute | CavitySolute | SpheresSolute;

/** A solvent whose response to a field spreads over `length` Å (Xie, Volkmer & Ying). */
export interface NonlocalSolvent {
  readonly model: 1 | 2;
  readonly highFrequencyDielectric: number;
  readonly length: number;
}

/** Parameters of the variational solvation functional (Cheng, Li & Wang), in kcal/mol and Å. */
export interface VariationalSolvent {
  readonly pressure?: number;
  readonly surfaceTension?: number;
  readonly tolmanLength?: number;
  readonly density?: number;
  /** Lennard-Jones parameters between solute and solvent: one number, or one per atom. */
  readonly epsilon?: number | Float64Array;
  readonly sigma?: number | Float64Array;
}

/** What the linear Poisson–Boltzmann equation needs to know of solute and solvent. */
export interface Electrolyte {
  readonly soluteDielectric: number;
  readonly solventDielectric: number;
  /** Inverse Debye length, in Å⁻¹. */
  readonly kappa: number;
  /** Ions stay this far outside the solute's radii, in Å. */
  readonly ionRadius: number;
}

export interface Medium extends Electrolyte {
  /** In mol/L. This and `kappa` are both set, whichever one the user gave. */
  readonly ionicStrength: number;
  /** In K. */
  readonly temperature: number;
  readonly equation: 'linear' | 'nonlinear';
  /** The salt's species, if it is not 1:1. The linear equation feels only their ionic strength. */
  readonly ions?: readonly Ion[];
  readonly nonlocal?: NonlocalSolvent;
  readonly variational?: VariationalSolvent;
}

/** A problem as methods get it: checked, with every default filled in. `parseProblem` makes one. */
export interface Problem<Kind extends Solute = Solute> {
  readonly solute: Kind;
  readonly medium: Medium;
  /** Where potentials are wanted: x, y, z of each, in Å. */
  readonly points?: Float64Array;
  /** What was left out or guessed in reading it. Every result repeats these. */
  readonly warnings?: readonly string[];
}

/** The scalar fields of a molecule solute. */
export const SOLUTE_FIELDS = {
  probe: { type: 'number', unit: 'Å', default: 1.4, min: 0, max: 100, help: 'radius of the solvent probe' },
  surface: {
    type: 'choice',
    choices: ['ses', 'vdw', 'sas'],
    default: 'ses',
    help: 'dielectric boundary: the solvent-excluded, the van der Waals or the accessible surface',
  },
} as const satisfies OptionSpecs;

export const DIELECTRIC = { type: 'number', min: 1, max: 1e9 } as const;

/** The scalar fields of a medium. */
export const MEDIUM_FIELDS = {
  soluteDielectric: { ...DIELECTRIC, default: 2, help: 'relative permittivity of the solute' },
  solventDielectric: { ...DIELECTRIC, default: 78.54, help: 'relative permittivity of the solvent' },
  ionicStrength: { type: 'number', unit: 'mol/L', min: 0, max: 100, help: 'concentration of 1:1 salt; none if unset' },
  kappa: {
    type: 'number',
    unit: '1/Å',
    min: 0,
    max: 1000,
    help: 'inverse Debye length, in place of the ionic strength',
  },
  ionRadius: {
    type: 'number',
    unit: 'Å',
    default: 0,
    min: 0,
    max: 100,
    help: "ions stay this far outside the solute's radii",
  },
  temperature: { type: 'number', unit: 'K', default: 298.15, min: 1, max: 1e4, help: 'temperature' },
  equation: {
    type: 'choice',
    choices: ['linear', 'nonlinear'],
    default: 'linear',
    help: 'form of the Poisson–Boltzmann equation',
  },
} as const satisfies OptionSpecs;

/** How many atoms the solute has; for a cavity or spheres, how many point charges. */
export function atomCount(solute: Solute): number {
  return solute.positions.length / 3;
}

/**
 * The first field of the problem that a method must know of to give the right answer, if it has one, as words that
 * follow "does not handle".
 *
 * @param electrostatic whether the method uses charges; areas and volumes depend on objects alone
 */
export function extensionInUse({ solute, medium }: Problem, electrostatic: boolean): string | undefined {
  if (solute.kind === 'molecule' && solute.objects) return 'solute.objects';
  if (solute.kind === 'molecule' && solute.distributions && (electrostatic || atomCount(solute) === 0))
    return 'solute.distributions';
  if (!electrostatic) return undefined;
  if (solute.kind !== 'spheres' && solute.multipoles) return 'solute.multipoles';
  if (solute.kind === 'molecule' && solute.surface === 'sas') return 'the accessible surface as a dielectric boundary';
  return medium.ions && medium.equation === 'nonlinear' ? 'medium.ions in the nonlinear equation' : undefined;
}
