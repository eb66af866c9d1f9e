import { placeOf } from './sites';
import type { AtomSite } from './sites';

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

/** Among alternate locations, keeps the residue type of highest occupancy, and of that each atom's likeliest place. */
export function chooseLocations(sites: readonly AtomSite[]): AtomSite[] {
  const chosen = new Set<AtomSite>();
  const occupancyOf = (site: AtomSite) => site.occupancy;
  const typeOccupancy = (type: AtomSite[]) =>
    groupBy(type, (site) => site.location).reduce((sum, atoms) => sum + best(atoms, occupancyOf).occupancy, 0);
  for (const residue of groupBy(
    sites.filter((site) => site.location),
    placeOf,
  )) {
    const type = best(
      groupBy(residue, (site) => site.residueName),
      typeOccupancy,
    );
    for (const atom of groupBy(type, (site) => site.name)) chosen.add(best(atom, occupancyOf));
  }
  return sites.filter((site) => !site.location || chosen.has(site));
}
