// The table that stands beside the picture, and the exposure that both show.
import { AreaBreakdown, residueMeans } from '@solvkit/analysis';
import { residueStarts } from '@solvkit/core';
import type { AtomLabels, Context, MeshArtifact, MoleculeSolute, Problem } from '@solvkit/core';
import type { Column, Table } from '@solvkit/io';
import type { Painting } from './colours';
import { registry } from './open';

const breakdowns = new WeakMap<MoleculeSolute, AreaBreakdown>();

/** The exact accessible areas of the molecule as it was read. */
export async function areasOf(problem: Problem, solute: MoleculeSolute, context: Context): Promise<AreaBreakdown> {
  const known = breakdowns.get(solute);
  if (known) return known;
  const atoms = { ...problem, solute: { ...solute, objects: undefined } };
  const { quantities } = await registry.solve(atoms, { quantities: ['atomAreas'] }, context);
  const areas = new AreaBreakdown(solute, quantities.atomAreas.value as Float64Array);
  breakdowns.set(solute, areas);
  return areas;
}

const numbersIn = (table: Table, name: string) =>
  table.find((column) => column.name === name)?.values as ArrayLike<number>;

/** The index of each vertex's residue. */
export function vertexResidues({ atoms = new Int32Array() }: MeshArtifact, labels: AtomLabels): Int32Array {
  const [starts, residueOf] = [residueStarts(labels), new Int32Array(labels.names.length)];
  for (let r = 0; r + 1 < starts.length; r++) residueOf.fill(r, starts[r], starts[r + 1]);
  return atoms.map((atom) => residueOf[atom]);
}

/** By residue, relative to its area in a tripeptide if that is known; by atom if there are no residues. */
export function exposure(areas: AreaBreakdown, mesh: MeshArtifact): Painting {
  const { labels } = areas.molecule;
  if (!labels) {
    const values = Float64Array.from(mesh.atoms ?? [], (atom) => areas.atomAreas[atom]);
    return { palette: 'exposure', title: "Atom's accessible area", unit: 'Å²', values };
  }
  const [table, residues] = [areas.table('residue'), vertexResidues(mesh, labels)];
  const [absolute, relative] = [numbersIn(table, 'area'), numbersIn(table, 'relativeArea')].map((column) =>
    Float64Array.from(residues, (residue) => column[residue]),
  );
  return relative.some(Number.isNaN)
    ? { palette: 'exposure', title: "Residue's accessible area", unit: 'Å²', values: absolute }
    : { palette: 'exposure', title: "Residue's relative exposure", unit: '%', values: relative, range: 100 };
}

/** For each residue, a name that stays when hydrogens are added. Files without chains may repeat their numbers. */
function identities(labels: AtomLabels): string[] {
  const seen = new Map<string, number>();
  return Array.from(residueStarts(labels).subarray(0, -1), (atom) => {
    const key = JSON.stringify([labels.chains[atom], labels.residueNumbers[atom], labels.insertionCodes[atom]]);
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return key + seen.get(key);
  });
}

/**
 * A row for each residue of the molecule in the picture: its areas as it was read, and its mean of the painted value.
 *
 * @param labels of the molecule in the picture, which may have been prepared
 */
export function residueTable(areas: AreaBreakdown, labels: AtomLabels, mesh: MeshArtifact, painting?: Painting): Table {
  const firsts = Array.from(residueStarts(labels).subarray(0, -1));
  const asRead = new Map(identities(areas.molecule.labels ?? labels).map((key, row) => [key, row]));
  const rows = identities(labels).map((key) => asRead.get(key) ?? -1);
  const columns: Column[] = [
    { name: 'chain', title: 'Chain', values: firsts.map((atom) => labels.chains[atom]) },
    { name: 'residue', title: 'Residue', values: firsts.map((atom) => labels.residueNames[atom]) },
    { name: 'number', title: 'Number', values: firsts.map((atom) => labels.residueNumbers[atom]) },
    { name: 'insertionCode', title: 'Insertion', values: firsts.map((atom) => labels.insertionCodes[atom]) },
    ...areas
      .table('residue')
      .filter(({ name }) => ['area', 'polar', 'apolar', 'relativeArea'].includes(name))
      .map((column) => ({ ...column, values: rows.map((row) => Number(column.values[row])) })),
  ];
  if (!painting || painting.palette === 'exposure') return columns;
  // Only the residues that show have a mean, in their order.
  const means = numbersIn(residueMeans(mesh, labels, painting, painting.unit), 'mean');
  const values = new Float64Array(firsts.length).fill(NaN);
  Int32Array.from(new Set(vertexResidues(mesh, labels)))
    .sort()
    .forEach((residue, k) => (values[residue] = means[k]));
  return [...columns, { name: painting.palette, title: `Mean ${painting.palette}`, unit: painting.unit, values }];
}
