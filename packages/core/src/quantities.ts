import { atomCount } from './problem';
import type { Problem } from './problem';

/** Something that methods compute. A plugin may define its own, and methods that share a name are compared. */
export interface Quantity {
  readonly name: string;
  /** For a table's reader: "Accessible area". */
  readonly label: string;
  readonly unit: string;
  /** What it has one entry for. The point charges of a cavity or of spheres count as atoms. */
  readonly per: 'solute' | 'atom' | 'point' | 'ligandAtom';
  /** Each entry is a row [x, y, z]. */
  readonly vector?: boolean;
  /** Computed when the caller names no quantity. */
  readonly headline?: boolean;
}

const STANDARD = {
  area: { label: 'Accessible area', unit: 'Å²', per: 'solute', headline: true },
  atomAreas: { label: 'Accessible area per atom', unit: 'Å²', per: 'atom' },
  areaGradient: { label: 'Gradient of the area', unit: 'Å', per: 'atom', vector: true },
  volume: { label: 'Accessible volume', unit: 'Å³', per: 'solute', headline: true },
  atomVolumes: { label: 'Accessible volume per atom', unit: 'Å³', per: 'atom' },
  volumeGradient: { label: 'Gradient of the volume', unit: 'Å²', per: 'atom', vector: true },
  voidArea: { label: 'Accessible area of voids', unit: 'Å²', per: 'solute' },
  voidVolume: { label: 'Volume of voids', unit: 'Å³', per: 'solute' },
  excludedArea: { label: 'Solvent-excluded area', unit: 'Å²', per: 'solute' },
  excludedVolume: { label: 'Solvent-excluded volume', unit: 'Å³', per: 'solute' },
  nonpolarEnergy: { label: 'Nonpolar solvation energy', unit: 'kcal/mol', per: 'solute' },
  nonpolarGradient: { label: 'Gradient of the nonpolar energy', unit: 'kcal/(mol·Å)', per: 'atom', vector: true },
  polarEnergy: { label: 'Polar solvation energy', unit: 'kcal/mol', per: 'solute', headline: true },
  reactionPotential: { label: 'Reaction potential', unit: 'kcal/(mol·e)', per: 'point' },
  potential: { label: 'Potential', unit: 'kcal/(mol·e)', per: 'point' },
  polarForces: { label: 'Polar solvation forces', unit: 'kcal/(mol·Å)', per: 'atom', vector: true },
  bindingEnergy: { label: 'Electrostatic binding energy', unit: 'kcal/mol', per: 'solute' },
  optimalCharges: { label: 'Optimal ligand charges', unit: 'e', per: 'ligandAtom' },
} as const satisfies Record<string, Omit<Quantity, 'name'>>;

export type StandardQuantity = keyof typeof STANDARD;

/** The quantities that solvkit defines. docs/problems.md says what each one means. */
export const STANDARD_QUANTITIES: readonly Quantity[] = Object.entries(STANDARD).map(([name, rest]) => ({
  name,
  ...rest,
}));

/** One number, or a flat array with one number or one x, y, z per entry. */
export type Value = number | Float64Array;

export function entriesOf(value: Value): Float64Array {
  return typeof value === 'number' ? Float64Array.of(value) : value;
}

/** The size of a value's largest entry: what tolerances and agreement are relative to. */
export function largestEntry(value: Value): number {
  return entriesOf(value).reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
}

/** How many numbers the quantity has for this problem. */
export function sizeOf({ per, vector }: Quantity, { solute, points }: Problem): number {
  const entries = {
    solute: 1,
    atom: atomCount(solute),
    point: (points?.length ?? 0) / 3,
    ligandAtom: (solute.kind === 'molecule' && solute.ligand?.length) || 0,
  };
  return entries[per] * (vector ? 3 : 1);
}
