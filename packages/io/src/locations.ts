import type { AtomLabels } from '@solvkit/core';
import type { AtomRecords } from './sites';

function groupBy<Item>(items: readonly Item[], key: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(key(item));
    if (group) group.push(item);
    else groups.set(key(item), [item]);
  }
  return [...groups.values()];
}

/** Occupancies have two decimals, so a smaller difference is a tie, which the first wins. */
function best<Item>(items: readonly Item[], occupancy: (item: Item) => number): Item {
  return items.reduce((first, item) => (occupancy(item) > occupancy(first) + 1e-6 ? item : first));
}

/**
 * The alternate locations to leave out: all but the residue type of highest occupancy, and of that type all but each
 * atom's likeliest place.
 */
export function spareLocations({ locations, occupancies }: AtomRecords, labels: AtomLabels): Set<number> {
  const spare = new Set<number>();
  if (!locations) return spare;
  locations.forEach((location, atom) => location && spare.add(atom));
  const { chains, residueNumbers, insertionCodes, residueNames, names } = labels;
  const occupancyOf = (atom: number) => (occupancies && !Number.isNaN(occupancies[atom]) ? occupancies[atom] : 1);
  const typeOccupancy = (type: number[]) =>
    groupBy(type, (atom) => locations[atom]).reduce((sum, atoms) => sum + occupancyOf(best(atoms, occupancyOf)), 0);
  const placeOf = (atom: number) => `${chains[atom]} ${residueNumbers[atom]} ${insertionCodes[atom]}`;
  for (const residue of groupBy([...spare], placeOf)) {
    const type = best(
      groupBy(residue, (atom) => residueNames[atom]),
      typeOccupancy,
    );
    for (const atoms of groupBy(type, (atom) => names[atom])) spare.delete(best(atoms, occupancyOf));
  }
  return spare;
}
