import { checkAtoms, InputError, parseOption, SOLUTE_FIELDS } from '@solvkit/core';
import type { AtomLabels, Molecule } from '@solvkit/core';
import { elementRadius } from '../elements';
import { isHydrogen, typeAtoms } from './atom-types';
import type { AtomType } from './atom-types';

/**
 * Table I of Fraczkiewicz & Braun (1998), J. Comput. Chem. 19, 319: σ in kcal/(mol·Å²) of the sets OONS, WWE and
 * APOLAR, then the radii in Å of Shrake and Rupley, which the last two use, and of Ooi, which OONS uses.
 */
const TABLE: Record<AtomType, readonly number[]> = {
  'aliphatic-c': [0.008, 0.012, 0.025, 2.0, 2.0],
  'carbonyl-c': [0.427, 0.012, 0.025, 1.5, 1.55],
  'aromatic-c': [-0.008, 0.012, 0.025, 1.85, 1.75],
  'amide-n': [-0.132, -0.116, 0, 1.5, 1.55],
  'amine-n': [-0.132, -0.186, 0, 1.5, 1.55],
  'carbonyl-o': [-0.038, -0.116, 0, 1.4, 1.4],
  'charged-o': [-0.038, -0.175, 0, 1.4, 1.4],
  'hydroxyl-o': [-0.172, -0.116, 0, 1.4, 1.4],
  'thiol-s': [-0.021, -0.018, 0, 1.85, 2.0],
  'sulfur-s': [-0.021, -0.018, 0.025, 1.85, 2.0],
};
const COLUMNS = { oons: { sigma: 0, radius: 4 }, wwe: { sigma: 1, radius: 3 }, apolar: { sigma: 2, radius: 3 } };

export interface SolvationOptions {
  /** A published set, with its own radii. Without one the atoms keep theirs. */
  readonly set?: keyof typeof COLUMNS;
  /** σ in kcal/(mol·Å²) of the atoms that neither `sigmas` nor the set covers; 0 if unset. */
  readonly surfaceTension?: number;
  /** σ by atom type (`aromatic-c`) or else by element (`C`). These replace the set's. */
  readonly sigmas?: Readonly<Record<string, number>>;
  /** In Å; 1.4 if unset. */
  readonly probe?: number;
}

/** What the energy Σ σᵢAᵢ needs, with an entry for every atom. */
export interface SolvationParameters {
  /** In Å, with the probe added: measure them with a probe of 0. The sets have united atoms, so hydrogens get 0. */
  readonly accessibleRadii: Float64Array;
  /** In kcal/(mol·Å²). */
  readonly sigmas: Float64Array;
  readonly warnings: readonly string[];
}

const MOST_NAMES = 5;

function checkedSigmas(sigmas: Readonly<Record<string, number>>): Map<string, number> {
  const entries = Object.entries(sigmas).map(([key, sigma]) => {
    if (!Object.hasOwn(TABLE, key) && elementRadius(key) === undefined) {
      const types = Object.keys(TABLE).join(', ');
      throw new InputError(`sigmas: ${JSON.stringify(key)} is neither an element nor one of the atom types ${types}`);
    }
    return [key, parseOption({ type: 'number', help: '' }, sigma, `sigmas: ${key}`) as number] as const;
  });
  return new Map(entries);
}

function guessWarning(guessed: readonly number[], { residueNames }: AtomLabels): string[] {
  if (guessed.length === 0) return [];
  const residues = [...new Set(guessed.map((atom) => residueNames[atom]))];
  const where = residues.slice(0, MOST_NAMES).join(', ') + (residues.length > MOST_NAMES ? ', …' : '');
  const atoms = `${guessed.length} atom${guessed.length > 1 ? 's' : ''}`;
  return [`the solvation types are for amino acids, so ${atoms} (in ${where}) went by element alone`];
}

/** Atomic solvation parameters and the radii that go with them: a published set's, the caller's own, or a mixture. */
export function solvationParameters(molecule: Molecule, options: SolvationOptions): SolvationParameters {
  checkAtoms(molecule);
  const { positions, radii, labels } = molecule;
  const probe = parseOption(SOLUTE_FIELDS.probe, options.probe ?? SOLUTE_FIELDS.probe.default, 'probe') as number;
  const rest = parseOption({ type: 'number', help: '' }, options.surfaceTension ?? 0, 'surfaceTension') as number;
  if (options.set !== undefined)
    parseOption({ type: 'choice', choices: Object.keys(COLUMNS), help: '' }, options.set, 'set');
  const columns = options.set && COLUMNS[options.set];
  const own = checkedSigmas(options.sigmas ?? {});
  const accessibleRadii = radii.map((radius) => radius + probe);
  const sigmas = new Float64Array(radii.length).fill(rest);
  if (!columns && own.size === 0) return { accessibleRadii, sigmas, warnings: [] };
  if (!labels)
    throw new InputError('solvation parameters by type or element need named atoms, and these have no names');

  const { types, guessed } = typeAtoms(labels, positions);
  for (const [atom, type] of types.entries()) {
    const element = labels.elements[atom];
    const row = columns && type && TABLE[type];
    if (row) accessibleRadii[atom] = row[columns.radius] + probe;
    else if (columns && isHydrogen(element)) accessibleRadii[atom] = 0;
    sigmas[atom] = own.get(type ?? element) ?? own.get(element) ?? (row ? row[columns.sigma] : rest);
  }
  const typed = columns || [...own.keys()].some((key) => Object.hasOwn(TABLE, key));
  return { accessibleRadii, sigmas, warnings: typed ? guessWarning(guessed, labels) : [] };
}
