import { atomCount, InputError } from '@solvkit/core';
import type { Problem, QuantityResult, Registry, Result, Value } from '@solvkit/core';
import type { Column, Table } from '@solvkit/io';
import { atomKeys, firstIndices } from './keys';

function spread(name: string, unit: string, value: Value, vector?: boolean): Column[] {
  if (typeof value === 'number' || !vector)
    return [{ name, title: name, unit, values: typeof value === 'number' ? [value] : value }];
  return [...'xyz'].map((axis, k) => {
    const title = `${name} ${axis}`.trim();
    return { name: title, title, unit, values: value.filter((_, at) => at % 3 === k) };
  });
}

export const valueColumns = (name: string, { value, uncertainty, unit, vector }: QuantityResult): Column[] => [
  ...spread(name, unit, value, vector),
  ...(uncertainty === undefined ? [] : spread(`${name} uncertainty`, unit, uncertainty, vector)),
];

/** A result's quantities side by side. They must be all single numbers, all per atom or all per point. */
export function resultTable(
  registry: Registry,
  { solute, points = new Float64Array() }: Problem,
  { quantities }: Result,
): Table {
  const kinds = new Set(Object.keys(quantities).map((name) => registry.quantity(name).per));
  if (kinds.size > 1)
    throw new InputError(`${Object.keys(quantities).join(', ')} do not fit one table; ask for them apart, or as JSON`);
  const { labels, ligand } = solute.kind === 'molecule' ? solute : {};
  const atoms = (kinds.has('ligandAtom') && ligand) || firstIndices(atomCount(solute));
  const keys = kinds.has('solute') ? [] : kinds.has('point') ? spread('', 'Å', points, true) : atomKeys(labels, atoms);
  return [...keys, ...Object.entries(quantities).flatMap(([name, quantity]) => valueColumns(name, quantity))];
}

/** A result's one quantity per atom, as a number for each: a vector's length, and 0 outside a ligand. */
export function atomValues(
  registry: Registry,
  { solute }: Problem,
  { quantities }: Result,
): { label: string; values: Float64Array } {
  const names = Object.keys(quantities).filter((name) => ['atom', 'ligandAtom'].includes(registry.quantity(name).per));
  if (names.length !== 1)
    throw new InputError(
      `a B-factor column holds one quantity per atom, such as atomAreas, and there are ${names.length}`,
    );
  const { unit, vector } = quantities[names[0]];
  const value = quantities[names[0]].value as Float64Array;
  const ligand =
    registry.quantity(names[0]).per === 'ligandAtom' && solute.kind === 'molecule' ? solute.ligand : undefined;
  const values = new Float64Array(atomCount(solute));
  for (let k = 0; k < (ligand ?? values).length; k++)
    values[ligand?.[k] ?? k] = vector ? Math.hypot(...value.subarray(3 * k, 3 * k + 3)) : value[k];
  return { label: `${vector ? 'length of ' : ''}${names[0]} (${unit})`, values };
}
