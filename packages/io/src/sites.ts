import type { AtomRecord } from './structure';

/** An atom record of a PDB or mmCIF file, before any choice among them is made. */
export interface AtomSite extends AtomRecord {
  readonly hetero: boolean;
  /** The file says that its residue is part of a polymer, `hetero` or not. */
  readonly inPolymer: boolean;
  readonly location: string;
  readonly occupancy: number;
}

/** The first model of such a file. */
export interface Sites {
  readonly sites: readonly AtomSite[];
  readonly moreModels: boolean;
  readonly guessedElements: boolean;
}

export const placeOf = ({
  chain,
  residueNumber,
  insertionCode,
}: Pick<AtomRecord, 'chain' | 'residueNumber' | 'insertionCode'>): string =>
  `${chain} ${residueNumber} ${insertionCode}`;
