import { byNames, InputError, isMainChain, residueStarts, standardResidue } from '@solvkit/core';
import type { AtomLabels, MoleculeSolute } from '@solvkit/core';
import { polarAtoms, referenceAreas } from '@solvkit/forcefield';
import type { AreaParts, Radii } from '@solvkit/forcefield';
import { selectAtoms } from '@solvkit/io';
import type { Column, RsaResidue, Table } from '@solvkit/io';
import { atomKeys, firstIndices, residueKeys } from './keys';

export type AreaLevel = 'total' | 'chain' | 'residue' | 'atom';

const TITLES = { total: 'Area', polar: 'Polar', apolar: 'Apolar', mainChain: 'Main chain', sideChain: 'Side chain' };
const PARTS = Object.keys(TITLES) as (keyof AreaParts)[];

/** Sums of per-atom areas over residues, chains and selections, split into polar and apolar, main and side chain. */
export class AreaBreakdown {
  readonly #polar: Uint8Array;
  readonly #main: Uint8Array;
  /** The radii that the reference areas are taken for, if any hold. */
  readonly #reference: 'protor' | 'naccess' | undefined;

  /**
   * @param atomAreas in Å²
   * @param radii the set that the molecule's radii are from; by default that which `loadProblem` noted
   */
  constructor(
    readonly molecule: MoleculeSolute,
    readonly atomAreas: Float64Array,
    radii: Radii | undefined = (['protor', 'naccess'] as const).find((name) => name === molecule.origin?.radii),
  ) {
    const { labels, positions, probe } = molecule;
    if (3 * atomAreas.length !== positions.length)
      throw new InputError(`there are ${atomAreas.length} areas for ${positions.length / 3} atoms`);
    this.#polar = labels ? polarAtoms(labels, positions, radii) : new Uint8Array(atomAreas.length);
    this.#main = new Uint8Array(atomAreas.length);
    const inMain = byNames(isMainChain);
    labels?.names.forEach(
      (name, atom) => (this.#main[atom] = Number(!labels.hetero?.[atom] && inMain(labels.residueNames[atom], name))),
    );
    const comparable = probe === 1.4 && !labels?.elements.includes('H') && !labels?.elements.includes('D');
    this.#reference = comparable && (radii === 'protor' || radii === 'naccess') ? radii : undefined;
  }

  /** Whether relative areas can be given: they need ProtOr's or NACCESS's radii, no hydrogens and a probe of 1.4 Å. */
  get hasReference(): boolean {
    return this.#reference !== undefined;
  }

  get #labels(): AtomLabels {
    if (!this.molecule.labels) throw new InputError('these atoms have no names, so they have no residues or chains');
    return this.molecule.labels;
  }

  /** Over these atoms. All of a ligand counts as side chain. */
  sum(atoms: Iterable<number>): AreaParts {
    const parts = { total: 0, polar: 0, apolar: 0, mainChain: 0, sideChain: 0 };
    for (const atom of atoms) {
      const area = this.atomAreas[atom];
      parts.total += area;
      if (this.#polar[atom]) parts.polar += area;
      else parts.apolar += area;
      if (this.#main[atom]) parts.mainChain += area;
      else parts.sideChain += area;
    }
    return parts;
  }

  residues(): RsaResidue[] {
    const { residueNames, chains, residueNumbers, insertionCodes, hetero } = this.#labels;
    const [starts, all, set] = [residueStarts(this.#labels), firstIndices(chains.length), this.#reference];
    const referenceOf = byNames((name) => set && referenceAreas(standardResidue(name), set));
    return Array.from(starts.subarray(0, -1), (first, r) => ({
      name: residueNames[first],
      chain: chains[first],
      number: residueNumbers[first],
      insertionCode: insertionCodes[first],
      areas: this.sum(all.subarray(first, starts[r + 1])),
      reference: hetero?.[first] ? undefined : referenceOf(residueNames[first], ''),
    }));
  }

  #columns(sums: readonly AreaParts[]): Column[] {
    return PARTS.slice(0, this.molecule.labels ? undefined : 1).map((part) => ({
      name: part === 'total' ? 'area' : part,
      title: TITLES[part],
      unit: 'Å²',
      values: sums.map((sum) => sum[part]),
    }));
  }

  #groups(
    name: string,
    title: string,
    groups: readonly (readonly [string, ArrayLike<number> & Iterable<number>])[],
  ): Table {
    return [
      { name, title, values: groups.map(([key]) => key) },
      { name: 'atoms', title: 'Atoms', values: groups.map(([, atoms]) => atoms.length) },
      ...this.#columns(groups.map(([, atoms]) => this.sum(atoms))),
    ];
  }

  /** A row for each selection, with the area that its atoms have within the whole molecule. */
  selectionTable(selections: readonly string[]): Table {
    return this.#groups(
      'selection',
      'Selection',
      selections.map((text) => [text, selectAtoms(this.molecule, text)]),
    );
  }

  table(level: AreaLevel): Table {
    if (level === 'total') return this.selectionTable(['all']);
    if (level === 'atom') return this.#atomTable();
    if (level === 'residue') return this.#residueTable();
    const chains = new Map<string, number[]>();
    this.#labels.chains.forEach((chain, atom) => chains.get(chain)?.push(atom) ?? chains.set(chain, [atom]));
    return this.#groups('chain', 'Chain', [...chains]);
  }

  #atomTable(): Table {
    const { labels, radii } = this.molecule;
    const classes = [
      { name: 'polarity', title: 'Polarity', values: Array.from(this.#polar, (polar) => (polar ? 'polar' : 'apolar')) },
      { name: 'part', title: 'Part', values: Array.from(this.#main, (main) => (main ? 'main' : 'side')) },
    ];
    return [
      ...atomKeys(labels, firstIndices(radii.length)),
      ...(labels ? classes : []),
      { name: 'radius', title: 'Radius', unit: 'Å', values: radii },
      { name: 'area', title: 'Area', unit: 'Å²', values: this.atomAreas },
    ];
  }

  #residueTable(): Table {
    const residues = this.residues();
    const relative = (part: keyof AreaParts) => ({
      name: `relative${part === 'total' ? 'Area' : part[0].toUpperCase() + part.slice(1)}`,
      title: `Relative ${TITLES[part].toLowerCase()}`,
      unit: '%',
      values: residues.map(({ areas, reference }) => (reference?.[part] ? (100 * areas[part]) / reference[part] : NaN)),
    });
    return [
      ...residueKeys(this.#labels, residueStarts(this.#labels).subarray(0, -1)),
      ...this.#columns(residues.map(({ areas }) => areas)),
      ...PARTS.map(relative),
    ];
  }
}
