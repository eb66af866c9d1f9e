import { InputError, residueStarts, takeAtoms } from '@solvkit/core';
import type { Context, MoleculeSolute, Problem, Registry, Result, SolveRequest } from '@solvkit/core';
import type { AreaParts, Radii } from '@solvkit/forcefield';
import { selectAtoms } from '@solvkit/io';
import type { Table } from '@solvkit/io';
import { AreaBreakdown } from './area-table';
import { atomKeys, firstIndices, residueKeys } from './keys';

export interface InterfaceRequest extends Omit<SolveRequest, 'quantities'> {
  /** Two selections with no atom in common. Atoms in neither play no part. */
  readonly between: readonly [string, string];
  /** For the polar classes; see `AreaBreakdown`. */
  readonly radii?: Radii;
}

export interface Interface {
  /** In Å²: the areas of the two sides apart, less their area together. Some programs report half of this. */
  readonly buriedArea: number;
  /** Of `buriedArea`, if the method is not exact. */
  readonly uncertainty?: number;
  /** What each side loses. */
  readonly sides: readonly [AreaParts, AreaParts];
  /** The atoms of the two sides, in the file's order, and the area that each loses. */
  readonly molecule: MoleculeSolute;
  readonly atomBuriedAreas: Float64Array;
  /** The residues that lose area; or the atoms, if they have no names. */
  readonly residues: Table;
  /** Of the two sides together. */
  readonly result: Result;
}

/** A loss below this, in Å², is rounding. */
const ROUNDING = 1e-6;

export function moleculeOf({ solute }: Problem): MoleculeSolute {
  if (solute.kind !== 'molecule')
    throw new InputError(`this needs a molecule, and the solute is of the kind ${solute.kind}`);
  return solute;
}

/** For each atom its side, 1 or 2, or 0. */
function sidesOf(molecule: MoleculeSolute, between: readonly string[]): Uint8Array {
  if (between.length !== 2) throw new InputError(`an interface is between two selections, not ${between.length}`);
  const sides = new Uint8Array(molecule.radii.length);
  between.forEach((selection, side) => {
    const atoms = selectAtoms(molecule, selection);
    if (atoms.length === 0)
      throw new InputError(
        `${JSON.stringify(selection)} is none of the atoms read; to read ligands and ions, set hetero`,
      );
    const shared = atoms.filter((atom) => sides[atom] > 0).length;
    if (shared > 0) throw new InputError(`the two sides must have no atom in common, but have ${shared}`);
    for (const atom of atoms) sides[atom] = side + 1;
  });
  return sides;
}

function contactTable(
  molecule: MoleculeSolute,
  atoms: Int32Array,
  sides: Uint8Array,
  [alone, together, buried]: Float64Array[],
): Table {
  const { labels } = molecule;
  const starts = labels ? residueStarts(labels) : firstIndices(atoms.length + 1);
  const sum = (areas: Float64Array, members: readonly number[]) =>
    members.reduce((total, atom) => total + areas[atom], 0);
  const members = (r: number) => Array.from({ length: starts[r + 1] - starts[r] }, (_, k) => starts[r] + k);
  const groups = [1, 2]
    .flatMap((side) => Array.from(starts.subarray(0, -1), (_, r) => members(r).filter((atom) => sides[atom] === side)))
    .filter((group) => sum(buried, group) > 0);
  const firsts = Int32Array.from(groups, ([first]) => first);
  const column = (name: string, title: string, areas: Float64Array) => ({
    name,
    title,
    unit: 'Å²',
    values: groups.map((group) => sum(areas, group)),
  });
  return [
    { name: 'side', title: 'Side', values: firsts.map((atom) => sides[atom]) },
    ...(labels
      ? residueKeys(labels, firsts)
      : atomKeys(
          undefined,
          firsts.map((atom) => atoms[atom]),
        )),
    column('alone', 'Alone', alone),
    column('together', 'Together', together),
    column('buried', 'Buried', buried),
  ];
}

/** The area that two parts of a molecule hide from the solvent by touching, and the residues that lose it. */
export async function findInterface(
  registry: Registry,
  problem: Problem,
  { between, radii, ...request }: InterfaceRequest,
  context?: Context,
): Promise<Interface> {
  const { ligand, ...whole } = moleculeOf(problem);
  const allSides = sidesOf(whole, between);
  const atoms = firstIndices(allSides.length).filter((atom) => allSides[atom] > 0);
  const [molecule, sides] = [takeAtoms(whole, atoms), allSides.filter(Boolean)];
  const solve = (solute: MoleculeSolute, method = request.method) =>
    registry.solve({ ...problem, solute }, { ...request, method, quantities: ['area', 'atomAreas'] }, context);
  const result = await solve(molecule);
  const together = result.quantities.atomAreas.value as Float64Array;
  const alone = new Float64Array(atoms.length);
  const members = [1, 2].map((side) => firstIndices(atoms.length).filter((atom) => sides[atom] === side));
  const errors = [result.quantities.area.uncertainty];
  let { seconds } = result;
  for (const own of members) {
    const part = await solve(takeAtoms(molecule, own), result.method);
    (part.quantities.atomAreas.value as Float64Array).forEach((area, k) => (alone[own[k]] = area));
    errors.push(part.quantities.area.uncertainty);
    seconds += part.seconds;
  }
  const buried = alone.map((area, atom) => (Math.abs(area - together[atom]) > ROUNDING ? area - together[atom] : 0));
  const breakdown = new AreaBreakdown(molecule, buried, radii);
  const lost = [breakdown.sum(members[0]), breakdown.sum(members[1])] as const;
  return {
    buriedArea: lost[0].total + lost[1].total,
    ...(errors[0] !== undefined && { uncertainty: Math.hypot(...(errors as number[])) }),
    sides: lost,
    molecule,
    atomBuriedAreas: buried,
    residues: contactTable(molecule, atoms, sides, [alone, together, buried]),
    result: { ...result, seconds },
  };
}
