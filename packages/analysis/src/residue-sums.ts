import { InputError, residueStarts } from '@solvkit/core';
import type { Problem, Registry, Result } from '@solvkit/core';
import type { Radii } from '@solvkit/forcefield';
import type { Table } from '@solvkit/io';
import { AreaBreakdown } from './area-table';
import { moleculeOf } from './interface';
import { residueKeys } from './keys';
import { valueColumns } from './result-table';

/**
 * A result's quantities per atom, summed over each residue. `atomAreas` comes with `AreaBreakdown`'s parts and shares.
 * Uncertainties are summed too, since the errors of neighbouring atoms go together.
 */
export function residueSums(registry: Registry, problem: Problem, { quantities }: Result, radii?: Radii): Table {
  const molecule = moleculeOf(problem);
  const { labels } = molecule;
  if (!labels) throw new InputError('these atoms have no names, so they have no residues');
  const starts = residueStarts(labels);
  const summed = (values: Float64Array, width: number) =>
    new Float64Array(width * (starts.length - 1)).map((sum, at) => {
      const [residue, axis] = [Math.floor(at / width), at % width];
      for (let atom = starts[residue]; atom < starts[residue + 1]; atom++) sum += values[width * atom + axis];
      return sum;
    });
  const columns = Object.entries(quantities).flatMap(([name, quantity]) => {
    if (registry.quantity(name).per !== 'atom') return [];
    const [value, uncertainty] = [quantity.value, quantity.uncertainty].map(
      (numbers) => numbers && summed(numbers as Float64Array, quantity.vector ? 3 : 1),
    );
    return valueColumns(name, { ...quantity, value: value as Float64Array, uncertainty });
  });
  const areas = quantities.atomAreas?.value as Float64Array | undefined;
  return [
    ...(areas ? new AreaBreakdown(molecule, areas, radii).table('residue') : residueKeys(labels, starts.slice(0, -1))),
    ...columns.filter(({ name }) => name !== 'atomAreas'),
  ];
}
