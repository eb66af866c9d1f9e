import { ComputationError, debyeKappa, InputError, resolveOptions } from '@solvkit/core';
import type { OptionValues } from '@solvkit/core';
import { assignRadii, solvationParameters } from '@solvkit/forcefield';
import { AreaEvaluator } from '@solvkit/gauss-bonnet';
import { ff14SB } from '../mechanics/force-field';
import type { ForceField, Potential, Terms } from '../mechanics/force-field';
import { topologyOf } from '../mechanics/topology';
import type { NamedAtoms, Topology } from '../mechanics/topology';
import { wrapAngle } from '../vectors';
import { chooseRestraints, chooseTorsions, findHelices, helixRestraints } from './choose';
import type { Restraint } from './choose';
import { ENERGY_OPTIONS } from './options';
import { pairwisePolar, surfacePolar } from './polar';
import { inverseStiffness } from './stiffness';
import { findTorsions } from './torsions';
import type { Torsion } from './torsions';
import { TorsionTree } from './tree';

type Given = OptionValues<typeof ENERGY_OPTIONS>;

export interface EnergyOptions extends Partial<Given> {
  /** ff14SB if unset. */
  readonly forceField?: ForceField;
  /** σ in kcal/(mol·Å²), by atom type or element, in place of the set's. */
  readonly sigmas?: Readonly<Record<string, number>>;
}

/** The options with every choice made. */
export type EnergySettings = Given & {
  readonly [Name in 'dielectric' | 'permittivity' | 'cutoff']: NonNullable<Given[Name]>;
};

/** Of the salt, in K. */
const TEMPERATURE = 298.15;

const POLAR_OPTIONS = ['bornRadii', 'solventDielectric', 'ionicStrength'] as const;

function settle(options: Partial<Given>): EnergySettings {
  const given = resolveOptions(ENERGY_OPTIONS, options, 'energy');
  const polar = given.polar === 'alpb';
  const { dielectric = polar ? 'constant' : 'distance', cutoff = polar ? 0 : 8 } = given;
  if (polar && (dielectric === 'distance' || cutoff > 0))
    throw new InputError('alpb screens the whole Coulomb energy, so it needs a constant dielectric and no cutoff');
  const idle = POLAR_OPTIONS.find((name) => !polar && given[name] !== ENERGY_OPTIONS[name].default);
  if (idle) throw new InputError(`${idle} applies only with the polar term alpb`);
  if (cutoff > 0 && cutoff < 4) throw new InputError(`the cutoff must be at least 4 Å, or 0 for none, not ${cutoff}`);
  return { ...given, dielectric, cutoff, permittivity: given.permittivity ?? (dielectric === 'distance' ? 4 : 1) };
}

export const totalOf = (terms: Terms): number => Object.values(terms).reduce((a, b) => a + b, 0);

/**
 * A peptide's energy as a function of its torsions, with bond lengths and angles held as they came: a force field,
 * Σ σᵢAᵢ, restraints and, if asked for, a polar term (Mumenthaler & Braun 1995; Fraczkiewicz & Braun 1998).
 */
export class TorsionEnergy {
  readonly settings: EnergySettings;
  readonly warnings: readonly string[];
  /** What each variable is. Those without a torsion slide (in Å) and turn the molecules after the first. */
  readonly variables: readonly (Torsion | undefined)[];
  /** The variables of the structure as given. Angles are in radians. */
  readonly start: Float64Array;
  /** The factor on the surface term. It may be changed between evaluations. */
  surfaceWeight: number;

  readonly #topology: Topology;
  readonly #tree: TorsionTree;
  readonly #potential: Potential;
  readonly #restraints: readonly (Restraint & { readonly variable: number })[];
  readonly #radii: Float64Array;
  readonly #areas?: AreaEvaluator;
  readonly #cartesian: Float64Array;

  constructor(atoms: NamedAtoms, { forceField = ff14SB, sigmas, ...options }: EnergyOptions = {}) {
    const settings = settle(options);
    const topology = (this.#topology = topologyOf(atoms));
    const { positions, labels } = topology;
    this.#potential = forceField.potential(topology, { ...settings, cutoff: settings.cutoff || Infinity });
    const all = findTorsions(topology);
    this.#tree = new TorsionTree(topology, chooseTorsions(settings.torsions, all, labels, 'torsions'));
    this.variables = this.#tree.joints.map(({ torsion }) => torsion);
    this.start = this.#tree.start.slice();

    const helices = settings.helices === 'auto' ? findHelices(all, labels) : settings.helices;
    const restraints = [
      ...(helices === undefined ? [] : helixRestraints(helices, all, labels)),
      ...chooseRestraints(settings.restraints ?? '', all, labels),
    ];
    this.#restraints = restraints
      .map((restraint) => ({ ...restraint, variable: this.variables.indexOf(restraint.torsion) }))
      .filter(({ variable }) => variable >= 0);
    this.settings = { ...settings, ...(helices !== undefined && { helices }) };
    this.surfaceWeight = settings.surfaceWeight;

    this.#radii = assignRadii(labels, 'bondi').radii;
    const set = settings.solvation === 'none' ? undefined : settings.solvation;
    const surface = solvationParameters({ positions, labels, radii: this.#radii }, { set, sigmas });
    if (set || sigmas)
      this.#areas = new AreaEvaluator(surface.accessibleRadii, { probe: 0, areaWeights: surface.sigmas });
    this.warnings = surface.warnings;
    this.#cartesian = new Float64Array(positions.length);
  }

  isRestrained(variable: number): boolean {
    return this.#restraints.some((restraint) => restraint.variable === variable);
  }

  /** In Å, as a new array. The start of the first molecule stays where it was. */
  positions(values: ArrayLike<number>): Float64Array {
    return this.#place(values).slice();
  }

  /** The terms in kcal/mol. The gradient of their sum by the variables overwrites `gradient`. */
  evaluate(values: ArrayLike<number>, gradient: Float64Array = new Float64Array(values.length)): Terms {
    const positions = this.#place(values);
    const cartesian = this.#cartesian.fill(0);
    const terms = { ...this.#potential.evaluate(positions, cartesian), surface: 0, polar: 0, restraints: 0 };
    if (this.#areas && this.surfaceWeight > 0) {
      const { area, areaGradient } = this.#areas.evaluate(positions);
      terms.surface = this.surfaceWeight * area;
      for (let at = 0; at < cartesian.length; at++) cartesian[at] += this.surfaceWeight * areaGradient[at];
    }
    if (this.settings.polar === 'alpb') terms.polar = this.#polar(positions, cartesian);
    this.#tree.fold(cartesian, gradient);
    for (const { variable, middle, halfWidth } of this.#restraints) {
      const offset = wrapAngle(values[variable] - middle);
      const excess = Math.sign(offset) * Math.max(0, Math.abs(offset) - halfWidth);
      terms.restraints += this.settings.restraintForce * excess * excess;
      gradient[variable] += 2 * this.settings.restraintForce * excess;
    }
    if (!Number.isFinite(totalOf(terms)))
      throw new ComputationError(
        `the energy is not finite: ${Object.entries(terms)
          .map((term) => term.join(' '))
          .join(', ')}`,
      );
    return terms;
  }

  /** A function that multiplies a vector, in place, by a rough inverse of the Hessian near these values. */
  preconditioner(values: ArrayLike<number>): (vector: Float64Array) => void {
    this.#place(values);
    return inverseStiffness(this.#tree, this.#topology.labels.elements);
  }

  #place(values: ArrayLike<number>): Float64Array {
    if (values.length !== this.start.length)
      throw new InputError(`there are ${this.start.length} variables, not ${values.length}`);
    return this.#tree.place(values);
  }

  #polar(positions: Float64Array, cartesian: Float64Array): number {
    const { permittivity, solventDielectric, ionicStrength } = this.settings;
    const medium = {
      soluteDielectric: permittivity,
      solventDielectric,
      kappa: debyeKappa(ionicStrength, solventDielectric, TEMPERATURE),
    };
    const atoms = {
      positions,
      radii: this.#radii,
      charges: this.#potential.charges,
      elements: this.#topology.labels.elements,
    };
    return (this.settings.bornRadii === 'surface' ? surfacePolar : pairwisePolar)(atoms, medium, cartesian);
  }
}
