// Structures as text. Each writer gives UTF-8 bytes.
import { InputError, residueStarts } from '@solvkit/core';
import type { AtomLabels, Atoms, Molecule } from '@solvkit/core';
import { quote } from './text';
import { TextWriter } from './text-writer';

/** The atoms' own labels, or for bare balls one residue each. */
function labelsOf({ labels, positions }: Atoms): AtomLabels {
  if (labels) return labels;
  const all = (text: string) => new Array<string>(positions.length / 3).fill(text);
  const residueNumbers = new Int32Array(positions.length / 3).map((_, atom) => atom + 1);
  return {
    names: all('X'),
    elements: all(''),
    residueNames: all('UNK'),
    residueNumbers,
    insertionCodes: all(''),
    chains: all(''),
  };
}

/** Remembers the text that each name is written as. */
function spelling(spell: (name: string) => string): (name: string) => string {
  const known = new Map<string, string>();
  return (name) => {
    let text = known.get(name);
    if (text === undefined) known.set(name, (text = spell(name)));
    return text;
  };
}

const oneLine = (text: string) => text.replace(/[^ -~]/g, '?');

/**
 * PQR with a space between all fields, however wide they grow, as APBS reads it. APBS takes only chains of one
 * letter, so chains are left out unless all are such. It starts an atom at the word "atom" anywhere, so remarks
 * bracket that.
 */
export function writePqr(molecule: Molecule, remarks: readonly string[] = []): Uint8Array {
  const { positions, radii, charges } = molecule;
  const { names, residueNames, chains, residueNumbers, insertionCodes, hetero } = labelsOf(molecule);
  const word = spelling((name) => name.replace(/[^!-~]|[#%]/g, '_') || 'X');
  const withChains = [...new Set(chains)].every((chain) => /^[A-Za-z]?$/.test(chain));
  const out = new TextWriter(72 * radii.length);
  for (const remark of remarks) out.text(`REMARK ${oneLine(remark).replace(/\b(atom|hetatm)\b/gi, '[$1]')}\n`);
  for (let atom = 0; atom < radii.length; atom++) {
    out.text(hetero?.[atom] ? 'HETATM ' : 'ATOM   ').fixed(atom + 1, 0, 5);
    out.text(' ').text(word(names[atom]), -4).text(' ').text(word(residueNames[atom]), -4).text(' ');
    out.text(withChains && chains[atom] ? word(chains[atom]) : ' ').text(' ');
    out.fixed(residueNumbers[atom], 0, 4).text(insertionCodes[atom], 1);
    for (let axis = 0; axis < 3; axis++) out.text(' ').fixed(positions[3 * atom + axis], 4, 9);
    out
      .text(' ')
      .fixed(charges?.[atom] ?? 0, 4, 7)
      .text(' ')
      .fixed(radii[atom], 4, 6)
      .text('\n');
  }
  return out.text('END\n').bytes();
}

export interface ColouringOptions {
  /** One number per atom, for the B-factor column. The radii go in the occupancy column. */
  readonly values?: Float64Array;
  readonly remarks?: readonly string[];
}

const doesNotFit = (what: string) => new InputError(`${what} does not fit the columns of PDB; write mmCIF instead`);

/** In decimal while that fits, and then in hybrid-36. */
function writeHybrid(out: TextWriter, value: number, width: number): void {
  if (value < 10 ** width && value > -(10 ** (width - 1))) return void out.fixed(value, 0, width);
  const [past, span] = [value - 10 ** width, 26 * 36 ** (width - 1)];
  if (past < 0 || past >= 2 * span) throw doesNotFit(`the number ${value}`);
  const digits = ((past % span) + 10 * 36 ** (width - 1)).toString(36);
  out.text(past < span ? digits.toUpperCase() : digits);
}

/** With as many of the decimals as fit. */
function writeFitted(out: TextWriter, value: number, decimals: number, width: number): void {
  for (let kept = decimals; kept >= 0; kept--) {
    const room = width - (kept > 0 ? kept + 1 : 0) - (value < 0 ? 1 : 0);
    if (Math.abs(value) < 10 ** room - 0.5 / 10 ** kept) return void out.fixed(value, kept, width);
  }
  throw doesNotFit(`the value ${value}`);
}

/** Throws an `InputError` if a name or a number is too wide for the format. */
export function writePdb(atoms: Atoms, { values, remarks = [] }: ColouringOptions = {}): Uint8Array {
  const { positions, radii } = atoms;
  const { names, elements, residueNames, chains, residueNumbers, insertionCodes, hetero } = labelsOf(atoms);
  const fitted = (what: string, width: number, pad: (name: string) => string) =>
    spelling((name) => {
      if (name.length > width) throw doesNotFit(`the ${what} ${quote(name)}`);
      return pad(oneLine(name));
    });
  const name = fitted('atom name', 4, (text) => text);
  const residue = fitted('residue name', 4, (text) => text.padStart(3).padEnd(4));
  // A chain of up to four letters goes where CHARMM has its segments.
  const chain = fitted('chain', 4, (text) => text);
  const code = fitted('insertion code', 1, (text) => text.padEnd(4));
  const element = fitted('element', 2, (text) => text.toUpperCase().padStart(2));
  const out = new TextWriter(80 * names.length);
  for (const remark of remarks)
    for (const piece of oneLine(remark).match(/.{1,69}/g) ?? []) out.text(`REMARK 999 ${piece}\n`);
  for (let atom = 0; atom < names.length; atom++) {
    writeHybrid(out.text(hetero?.[atom] ? 'HETATM' : 'ATOM  '), atom + 1, 5);
    const early = names[atom].length === 4 || elements[atom].length === 2;
    out
      .text(early ? ' ' : '  ')
      .text(name(names[atom]), early ? -5 : -4)
      .text(residue(residueNames[atom]));
    const own = chain(chains[atom]);
    writeHybrid(out.text(own.length === 1 ? own : ' '), residueNumbers[atom], 4);
    out.text(code(insertionCodes[atom]));
    for (let axis = 0; axis < 3; axis++) writeFitted(out, positions[3 * atom + axis], 3, 8);
    writeFitted(out, radii?.[atom] ?? 1, 2, 6);
    writeFitted(out, values?.[atom] ?? 0, 2, 6);
    out
      .text('      ')
      .text(own.length > 1 ? own : '', -4)
      .text(element(elements[atom]))
      .text('\n');
  }
  return out.text('END\n').bytes();
}

const CIF_COLUMNS =
  'group_PDB id type_symbol label_atom_id label_alt_id label_comp_id label_asym_id label_seq_id pdbx_PDB_ins_code ' +
  'Cartn_x Cartn_y Cartn_z occupancy B_iso_or_equiv auth_seq_id auth_asym_id pdbx_PDB_model_num';

export function writeMmcif(atoms: Atoms, { values, remarks = [] }: ColouringOptions = {}): Uint8Array {
  const { positions, radii } = atoms;
  const labels = labelsOf(atoms);
  const { names, elements, residueNames, chains, residueNumbers, insertionCodes, hetero } = labels;
  const value = spelling((name) => {
    if (name === '') return '. ';
    const bare = /^[A-Za-z0-9][\w+*-]*$/.test(name) && !/^(data|loop|save|stop|global)_/i.test(name);
    return bare ? `${name} ` : `"${oneLine(name).replaceAll('" ', '"_')}" `;
  });
  const out = new TextWriter(80 * names.length).text('data_solvkit\n');
  for (const remark of remarks) out.text(`# ${oneLine(remark)}\n`);
  out.text(`loop_\n${CIF_COLUMNS.replace(/(\w+) ?/g, '_atom_site.$1\n')}`);
  const starts = residueStarts(labels);
  for (let atom = 0, residue = 0, inChain = 0; atom < names.length; atom++) {
    if (atom === starts[residue])
      [residue, inChain] = [residue + 1, chains[atom] === chains[atom - 1] ? inChain + 1 : 1];
    out
      .text(hetero?.[atom] ? 'HETATM ' : 'ATOM ')
      .fixed(atom + 1, 0)
      .text(' ');
    out.text(value(elements[atom].toUpperCase())).text(value(names[atom])).text('. ').text(value(residueNames[atom]));
    out
      .text(value(chains[atom]))
      .text(hetero?.[atom] ? '. ' : `${inChain} `)
      .text(value(insertionCodes[atom]));
    for (let axis = 0; axis < 3; axis++) out.fixed(positions[3 * atom + axis], 3).text(' ');
    out
      .fixed(radii?.[atom] ?? 1, 3)
      .text(' ')
      .fixed(values?.[atom] ?? 0, 4)
      .text(' ');
    out.fixed(residueNumbers[atom], 0).text(' ').text(value(chains[atom])).text('1\n');
  }
  return out.text('#\n').bytes();
}
