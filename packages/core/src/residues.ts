// The wwPDB's names for residues and atoms, and the names that CHARMM, AMBER and GROMACS use in their place.

const words = (text: string) => text.split(' ');

const AMINO_ACIDS = new Set(
  words('ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL ASX GLX MSE PYL SEC'),
);
const NUCLEOTIDES = new Set(words('A C G I T U DA DC DG DI DT DU'));

const RESIDUE_ALIASES = new Map(
  Object.entries({
    ARG: 'ARN ARGN AR0',
    ASN: 'ASN1',
    ASP: 'ASH ASPH ASPP AS4',
    CYS: 'CYX CYM CYS1 CYS2 CYSH CYN',
    GLU: 'GLH GLUH GLUP GL4',
    HIS: 'HSD HSE HSP HID HIE HIP HISA HISB HISD HISE HISH HISP HIS1',
    LYS: 'LYN LYP LSN LYSH LYSN',
    A: 'ADE RA',
    C: 'CYT RC',
    G: 'GUA RG',
    U: 'URA RU',
    DT: 'THY',
    HOH: 'DOD WAT H2O D2O SOL TIP TIP3 TIP4 TIP5 TP3 TP4 TP5 T3P T4P T5P SPC SPCE SWM4 HO4 HO5',
  }).flatMap(([standard, aliases]) => words(aliases).map((alias) => [alias, standard])),
);

/** HSD as HIS, NLYS as LYS, DA5 as DA, TIP3 as HOH. A name that stands for no other is returned as it is. */
export function standardResidue(name: string): string {
  const plain = (alias: string) => RESIDUE_ALIASES.get(alias) ?? alias;
  if (RESIDUE_ALIASES.has(name)) return plain(name);
  // AMBER marks the ends of a peptide by a first letter, and those of a nucleic acid by a last.
  if (name.length === 4 && 'NC'.includes(name[0]) && AMINO_ACIDS.has(plain(name.slice(1)))) return plain(name.slice(1));
  return /^([DR]?[ACGTU][35]|[DR][ACGTU]N)$/.test(name) ? plain(name.slice(0, -1)) : name;
}

export type ResidueKind = 'protein' | 'nucleic' | 'water' | 'other';

/** What a residue's name, standard or not, says it is. */
export function residueKind(name: string): ResidueKind {
  const standard = standardResidue(name);
  if (AMINO_ACIDS.has(standard)) return 'protein';
  return NUCLEOTIDES.has(standard) ? 'nucleic' : standard === 'HOH' ? 'water' : 'other';
}

const aliases = (pairs: Record<string, string>) => new Map(Object.entries(pairs));
const ATOM_ALIASES = {
  protein: aliases({ OT1: 'O', OC1: 'O', O1: 'O', OT2: 'OXT', OC2: 'OXT', O2: 'OXT', OT: 'OXT' }),
  nucleic: aliases({ O1P: 'OP1', O2P: 'OP2', O3P: 'OP3', C5M: 'C7' }),
  water: aliases({ OW: 'O', OH2: 'O' }),
  other: aliases({}),
};

/** OT1 as O, isoleucine's CD as CD1, O3* as O3'. */
export function standardAtom(residueName: string, atomName: string): string {
  const residue = standardResidue(residueName);
  if (residue === 'ILE' && atomName === 'CD') return 'CD1';
  if (residue === 'PYL' && atomName === 'O2') return atomName;
  return ATOM_ALIASES[residueKind(residue)].get(atomName) ?? atomName.replace('*', "'");
}

const MAIN_CHAIN = new Set(words("N CA C O OXT P OP1 OP2 O5' C5' C4' O4' C3' O3' C2' C1'"));
const MAIN_CHAIN_HYDROGENS = /^([123]?[HD][NA]?|[HD][AT]?[123]|HXT|H[1-5]'+[12]?)$/;

/** Whether an atom of a polymer is in its main chain, which has the α-carbon, or the sugar and the phosphate. */
export function isMainChain(residueName: string, atomName: string): boolean {
  const name = standardAtom(residueName, atomName);
  const inBase = residueKind(residueName) === 'nucleic' && !name.includes("'");
  return MAIN_CHAIN.has(name) || (!inBase && MAIN_CHAIN_HYDROGENS.test(name));
}

/** Remembers what `compute` gives for each pair of names: a million atoms have only a few hundred of those. */
export function byNames<Value>(
  compute: (residueName: string, atomName: string) => Value,
): (residueName: string, atomName: string) => Value {
  const known = new Map<string, Map<string, Value>>();
  let [lastResidue, atoms] = [undefined as string | undefined, new Map<string, Value>()];
  return (residueName, atomName) => {
    if (residueName !== lastResidue) {
      lastResidue = residueName;
      known.set(residueName, (atoms = known.get(residueName) ?? new Map()));
    }
    let value = atoms.get(atomName);
    if (value === undefined && !atoms.has(atomName)) atoms.set(atomName, (value = compute(residueName, atomName)));
    return value as Value;
  };
}
