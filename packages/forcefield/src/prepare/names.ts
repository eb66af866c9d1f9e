// What files call residues and atoms. Codes are those of the wwPDB's Chemical Component Dictionary, AMBER, CHARMM and GROMACS.
import { standardAtom, standardResidue } from '@solvkit/core';
import { hasTemplate } from './templates';

/** From lines of a value and then the keys that have it. */
function inverted(...lines: string[]): ReadonlyMap<string, string> {
  return new Map(lines.map((line) => line.split(' ')).flatMap(([value, ...keys]) => keys.map((key) => [key, value])));
}

/** Each protonation state's residue. */
export const STATES = inverted(
  'ASP ASP ASH',
  'GLU GLU GLH',
  'HIS HID HIE HIP',
  'CYS CYS CYM CYX',
  'LYS LYS LYN',
  'TYR TYR TYM',
  'ARG ARG AR0',
);

/** Other programs' names for those states, and for templates that have no wwPDB name of one form. */
// prettier-ignore
const SYNONYMS = inverted(
  'HID HSD HISD HISA', 'HIE HSE HISE HISB', 'HIP HSP HISH HISP', 'ASH ASPP ASPH', 'GLH GLUP GLUH', 'LYN LSN LYSN',
  'CYX CYS2', 'AR0 ARN ARGN', 'NME NMA NAC', 'NH2 NHE', 'DT T',
);

/** Modified residues, by their parents. */
// prettier-ignore
const PARENTS = inverted(
  'MET MSE FME MHO SME CXM MED', 'CYS SEC CSO CSD CSX CSS CME OCS CAS SMC SNC YCM DCY', 'SER SEP SAC DSN', 'THR TPO DTH',
  'TYR PTR TYS TYI NIY DTY', 'LYS MLY MLZ M3L ALY KCX LLP PYL DLY', 'PRO HYP DPR', 'GLU CGU DGL', 'HIS HIC NEP MHS DHI',
  'ARG AGM DAR', 'ASN MEN DSG', 'ASP BHD DAS', 'ALA AIB ABA DAL', 'GLY SAR', 'LEU MLE DLE', 'VAL MVA DVA', 'PHE DPN',
  'TRP DTR', 'GLN DGN', 'ILE DIL',
  'A 1MA 6MZ MA6 A2M MIA T6A 2MA', 'C 5MC OMC 4OC 4AC', 'G 2MG M2G 7MG G7M 1MG OMG YYG YG I', 'U 5MU H2U PSU 4SU OMU UR3 5BU',
  'DA 6MA', 'DC 5CM 5HC CBR', 'DG 8OG 6OG DI', 'DT DU BRU 5IU',
);

/** Atoms of modified residues that stand for the parent's under another name. */
const STAND_INS: Record<string, Record<string, string>> = {
  MSE: { SE: 'SD' },
  SEC: { SE: 'SG' },
  AIB: { CB1: 'CB' },
  '4SU': { S4: 'O4' },
  BRU: { BR: 'C7' },
  PSU: { C5: 'N1', C4: 'C2', O4: 'O2', C2: 'C4', O2: 'O4', N1: 'C5' },
};

const ATOM_SYNONYMS = inverted("O O'", "OXT O''", 'C7 C5A', 'CH3 CA C CAY CAT');

export interface Identity {
  /** The template's name. */
  readonly residue: string;
  /** The protonation state that the name spells, if any. */
  readonly state?: string;
  readonly modified?: boolean;
}

/** Which template a residue's name stands for, if any. */
export function identify(name: string): Identity | undefined {
  // AMBER marks the ends of a peptide by a first letter: NHID.
  const state = [SYNONYMS.get(name), name, name.replace(/^[NC](?=...$)/, '')].find((word = '') => STATES.has(word));
  const residue = STATES.get(state ?? '') ?? SYNONYMS.get(name) ?? standardResidue(name);
  if (hasTemplate(residue)) return { residue, ...(state !== residue && { state }) };
  const parent = PARENTS.get(name);
  return parent === undefined ? undefined : { residue: parent, modified: true };
}

/** The template's name for a heavy atom, given a test of whether the template has a name. */
export function standardAtomName(
  residueName: string,
  name: string,
  isKnown: (name: string) => boolean,
): string | undefined {
  const parent = PARENTS.get(residueName);
  // In a modified amino acid, a name such as O2 or CD is the modification's.
  const standard =
    parent && isKnown('CA') ? name : standardAtom(parent ?? SYNONYMS.get(residueName) ?? residueName, name);
  const known = (candidate?: string) => (candidate !== undefined && isKnown(candidate) ? candidate : undefined);
  return known(STAND_INS[residueName]?.[name]) ?? known(standard) ?? known(ATOM_SYNONYMS.get(standard));
}

/** The element and formal charge of single-atom ions. */
// prettier-ignore
const IONS: Record<string, readonly [string, number]> = {
  LI: ['Li', 1], NA: ['Na', 1], SOD: ['Na', 1], K: ['K', 1], POT: ['K', 1], RB: ['Rb', 1], CS: ['Cs', 1], CES: ['Cs', 1],
  MG: ['Mg', 2], CA: ['Ca', 2], CAL: ['Ca', 2], SR: ['Sr', 2], BA: ['Ba', 2], MN: ['Mn', 2], MN3: ['Mn', 3], FE2: ['Fe', 2],
  FE: ['Fe', 3], CO: ['Co', 2], '3CO': ['Co', 3], NI: ['Ni', 2], CU: ['Cu', 2], CU1: ['Cu', 1], ZN: ['Zn', 2], ZN2: ['Zn', 2],
  CD: ['Cd', 2], HG: ['Hg', 2], F: ['F', -1], CL: ['Cl', -1], CLA: ['Cl', -1], BR: ['Br', -1], IOD: ['I', -1],
};

export function ionNamed(name: string): readonly [element: string, charge: number] | undefined {
  const bare = name.toUpperCase().replace(/[+-]$/, '');
  return Object.hasOwn(IONS, bare) ? IONS[bare] : undefined;
}

/** Salts, buffers, cryoprotectants and the like, which come from growing a crystal; and unidentified atoms. */
export const ADDITIVES: ReadonlySet<string> = new Set(
  `SO4 PO4 NO3 NH4 SCN AZI CO3 ACT ACY FMT CAC CIT FLC TLA TAR MLI MLA SIN GOL EDO PGO PEG PGE PG4 1PE 2PE P6G PE4 MPD MRD
   DMS DMF EOH MOH IPA ACN DIO TRS BTB EPE MES MPO IMD BME DTT UNX`.split(/\s+/),
);
