// ProtOr radii: Tsai, Taylor, Chothia & Gerstein (1999), J. Mol. Biol. 290, 253. A heavy atom's radius includes its
// hydrogens. Nucleic acids, selenium and the choice among a group's like oxygens follow FreeSASA (Mitternacht 2016).

const RADII = {
  /** Carbon with three neighbours, none of them hydrogen. */
  trigonal: 1.61,
  /** Carbon with three neighbours, one of them hydrogen. */
  aromatic: 1.76,
  tetrahedral: 1.88,
  nitrogen: 1.64,
  /** Oxygen with one neighbour. */
  carbonyl: 1.42,
  /** Oxygen with two. */
  hydroxyl: 1.46,
  sulphur: 1.77,
  selenium: 1.9,
  phosphorus: 1.8,
  /** Either the nitrogen or the oxygen of ASX and GLX. */
  ambiguous: 1.5,
};

/** Atom names, with spaces between, by their type. */
type Group = Partial<Record<keyof typeof RADII, string>>;

const BACKBONE: Group = { nitrogen: 'N', tetrahedral: 'CA CB', trigonal: 'C', carbonyl: 'O', hydroxyl: 'OXT' };

const SIDE_CHAINS: Record<string, Group> = {
  ALA: {},
  ARG: { tetrahedral: 'CG CD', trigonal: 'CZ', nitrogen: 'NE NH1 NH2' },
  ASN: { trigonal: 'CG', carbonyl: 'OD1', nitrogen: 'ND2' },
  ASP: { trigonal: 'CG', carbonyl: 'OD1', hydroxyl: 'OD2' },
  ASX: { trigonal: 'CG', ambiguous: 'XD1 XD2' },
  CYS: { sulphur: 'SG' },
  GLN: { tetrahedral: 'CG', trigonal: 'CD', carbonyl: 'OE1', nitrogen: 'NE2' },
  GLU: { tetrahedral: 'CG', trigonal: 'CD', carbonyl: 'OE1', hydroxyl: 'OE2' },
  GLX: { tetrahedral: 'CG', trigonal: 'CD', ambiguous: 'XE1 XE2' },
  GLY: {},
  HIS: { trigonal: 'CG', aromatic: 'CD2 CE1', nitrogen: 'ND1 NE2' },
  ILE: { tetrahedral: 'CG1 CG2 CD1' },
  LEU: { tetrahedral: 'CG CD1 CD2' },
  LYS: { tetrahedral: 'CG CD CE', nitrogen: 'NZ' },
  MET: { tetrahedral: 'CG CE', sulphur: 'SD' },
  MSE: { tetrahedral: 'CG CE', selenium: 'SE' },
  PHE: { trigonal: 'CG', aromatic: 'CD1 CD2 CE1 CE2 CZ' },
  PRO: { tetrahedral: 'CG CD' },
  PYL: { tetrahedral: 'CG CD CE CA2 CB2 CG2 CD2', aromatic: 'CE2', trigonal: 'C2', carbonyl: 'O2', nitrogen: 'NZ N2' },
  SEC: { selenium: 'SE' },
  SER: { hydroxyl: 'OG' },
  THR: { tetrahedral: 'CG2', hydroxyl: 'OG1' },
  TRP: { trigonal: 'CG CD2 CE2', aromatic: 'CD1 CE3 CZ2 CZ3 CH2', nitrogen: 'NE1' },
  TYR: { trigonal: 'CG CZ', aromatic: 'CD1 CD2 CE1 CE2', hydroxyl: 'OH' },
  VAL: { tetrahedral: 'CG1 CG2' },
};

const SUGAR_PHOSPHATE: Group = {
  phosphorus: 'P',
  carbonyl: 'OP1',
  hydroxyl: "OP2 OP3 O2' O3' O4' O5'",
  tetrahedral: "C1' C2' C3' C4' C5'",
};

const BASES: Record<string, Group> = {
  A: { trigonal: 'C4 C5 C6', aromatic: 'C2 C8', nitrogen: 'N1 N3 N6 N7 N9' },
  C: { trigonal: 'C2 C4', aromatic: 'C5 C6', carbonyl: 'O2', nitrogen: 'N1 N3 N4' },
  G: { trigonal: 'C2 C4 C5 C6', aromatic: 'C8', carbonyl: 'O6', nitrogen: 'N1 N2 N3 N7 N9' },
  I: { trigonal: 'C4 C5 C6', aromatic: 'C2 C8', carbonyl: 'O6', nitrogen: 'N1 N3 N7 N9' },
  T: { trigonal: 'C2 C4 C5', aromatic: 'C6', tetrahedral: 'C7', carbonyl: 'O2 O4', nitrogen: 'N1 N3' },
  U: { trigonal: 'C2 C4', aromatic: 'C5 C6', carbonyl: 'O2 O4', nitrogen: 'N1 N3' },
};

const OTHERS: Record<string, Group> = {
  ACE: { aromatic: 'C', carbonyl: 'O', tetrahedral: 'CH3' },
  NH2: { nitrogen: 'N' },
  HOH: { hydroxyl: 'O' },
};

function residue(name: string, ...groups: Group[]): [string, Map<string, number>] {
  const types = groups.flatMap((group) => Object.entries(group) as [keyof typeof RADII, string][]);
  return [name, new Map(types.flatMap(([type, atoms]) => atoms.split(' ').map((atom) => [atom, RADII[type]])))];
}

const PROTOR = new Map([
  ...Object.entries(SIDE_CHAINS).map(([name, group]) => residue(name, BACKBONE, group)),
  ...Object.entries(BASES).flatMap(([name, group]) =>
    [name, `D${name}`].map((kind) => residue(kind, SUGAR_PHOSPHATE, group)),
  ),
  ...Object.entries(OTHERS).map(([name, group]) => residue(name, group)),
]);

/** In Å, if ProtOr knows the atom. */
export function protorRadius(residueName: string, atomName: string): number | undefined {
  return PROTOR.get(residueName)?.get(atomName);
}
