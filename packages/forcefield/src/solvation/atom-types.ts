import type { AtomLabels } from '@solvkit/core';

/** The rows of Table I of Fraczkiewicz & Braun (1998). */
export type AtomType =
  | 'aliphatic-c'
  | 'carbonyl-c'
  | 'aromatic-c'
  | 'amide-n'
  | 'amine-n'
  | 'carbonyl-o'
  | 'charged-o'
  | 'hydroxyl-o'
  | 'thiol-s'
  | 'sulfur-s';

/** Atom names, with spaces between, by their type. */
type Group = Partial<Record<AtomType, string>>;

const HISTIDINE: Group = { 'aromatic-c': 'CG CD2 CE1', 'amide-n': 'ND1 NE2' };

/** The side-chain atoms that are not aliphatic carbons. Acids and bases are charged as at pH 7, unless named so. */
const SIDE_CHAINS: Record<string, Group> = {
  'ALA GLY ILE LEU PRO VAL': {},
  ARG: { 'aromatic-c': 'CZ', 'amide-n': 'NE', 'amine-n': 'NH1 NH2' },
  ASN: { 'carbonyl-c': 'CG', 'carbonyl-o': 'OD1', 'amide-n': 'ND2' },
  ASP: { 'carbonyl-c': 'CG', 'charged-o': 'OD1 OD2' },
  ASH: { 'carbonyl-c': 'CG', 'carbonyl-o': 'OD1', 'hydroxyl-o': 'OD2' },
  'CYS CYM': { 'thiol-s': 'SG' },
  CYX: { 'sulfur-s': 'SG' },
  GLN: { 'carbonyl-c': 'CD', 'carbonyl-o': 'OE1', 'amide-n': 'NE2' },
  GLU: { 'carbonyl-c': 'CD', 'charged-o': 'OE1 OE2' },
  GLH: { 'carbonyl-c': 'CD', 'carbonyl-o': 'OE1', 'hydroxyl-o': 'OE2' },
  'HIS HID HIE HSD HSE': HISTIDINE,
  'HIP HSP': { 'aromatic-c': HISTIDINE['aromatic-c'], 'amine-n': 'ND1 NE2' },
  'LYS LYN': { 'amine-n': 'NZ' },
  'MET MSE': { 'sulfur-s': 'SD SE' },
  PHE: { 'aromatic-c': 'CG CD1 CD2 CE1 CE2 CZ' },
  SER: { 'hydroxyl-o': 'OG' },
  THR: { 'hydroxyl-o': 'OG1' },
  TRP: { 'aromatic-c': 'CG CD1 CD2 CE2 CE3 CZ2 CZ3 CH2', 'amide-n': 'NE1' },
  TYR: { 'aromatic-c': 'CG CD1 CD2 CE1 CE2 CZ', 'hydroxyl-o': 'OH' },
};
const TERMINAL_OXYGENS = ['OXT', 'OT1', 'OT2', 'OC1', 'OC2'];
const BACKBONE: Group = {
  'amide-n': 'N',
  'carbonyl-c': 'C',
  'carbonyl-o': 'O',
  'charged-o': TERMINAL_OXYGENS.join(' '),
};

/** For atoms outside the amino acids. */
const BY_ELEMENT = new Map<string, AtomType>([
  ['C', 'aliphatic-c'],
  ['N', 'amide-n'],
  ['O', 'hydroxyl-o'],
  ['S', 'sulfur-s'],
  ['Se', 'sulfur-s'],
]);

/** Two cysteines' sulfurs nearer than this, in Å, are bonded. */
const DISULFIDE = 2.5;

function aminoAcids(): Map<string, Map<string, AtomType>> {
  const pairs = (group: Group) =>
    Object.entries(group).flatMap(([type, names]) => names.split(' ').map((name) => [name, type as AtomType] as const));
  return new Map(
    Object.entries(SIDE_CHAINS).flatMap(([residues, group]) =>
      residues.split(' ').map((residue) => [residue, new Map([...pairs(BACKBONE), ...pairs(group)])] as const),
    ),
  );
}

/** Retypes the thiols that are bonded to another. */
function findDisulfides(types: (AtomType | undefined)[], positions: Float64Array): void {
  const thiols = [...types.keys()].filter((atom) => types[atom] === 'thiol-s');
  thiols.sort((a, b) => positions[3 * a] - positions[3 * b]);
  for (const [place, a] of thiols.entries()) {
    for (let next = place + 1; positions[3 * thiols[next]] - positions[3 * a] < DISULFIDE; next++) {
      const b = thiols[next];
      const gap = [0, 1, 2].map((axis) => positions[3 * a + axis] - positions[3 * b + axis]);
      if (Math.hypot(...gap) < DISULFIDE) types[a] = types[b] = 'sulfur-s';
    }
  }
}

/**
 * Each atom's type; none for hydrogen and for elements that the table lacks. `guessed` lists the atoms, hydrogens
 * aside, that belong to no amino acid or are strangers in one.
 */
export function typeAtoms(
  labels: AtomLabels,
  positions: Float64Array,
): { types: (AtomType | undefined)[]; guessed: number[] } {
  const { names, elements, residueNames, residueNumbers, insertionCodes, chains } = labels;
  const known = aminoAcids();
  const types = new Array<AtomType | undefined>(names.length).fill(undefined);
  const guessed: number[] = [];
  const together = (a: number, b: number) =>
    residueNumbers[a] === residueNumbers[b] && insertionCodes[a] === insertionCodes[b] && chains[a] === chains[b];
  for (let begin = 0, end = 0, ended = true; begin < names.length; begin = end) {
    while (end < names.length && together(begin, end)) end++;
    const first = ended || chains[begin] !== chains[begin - 1];
    ended = names.slice(begin, end).some((name) => TERMINAL_OXYGENS.includes(name));
    for (let atom = begin; atom < end; atom++) {
      if (isHydrogen(elements[atom])) continue;
      const residue = known.get(residueNames[atom]);
      let type = residue?.get(names[atom]) ?? (residue && elements[atom] === 'C' ? 'aliphatic-c' : undefined);
      if (type && first && names[atom] === 'N') type = 'amine-n';
      if (type && ended && names[atom] === 'O') type = 'charged-o';
      if (!type) guessed.push(atom);
      types[atom] = type ?? BY_ELEMENT.get(elements[atom]);
    }
  }
  findDisulfides(types, positions);
  return { types, guessed };
}

export function isHydrogen(element: string): boolean {
  return element === 'H' || element === 'D';
}
