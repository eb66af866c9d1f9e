// Writes packages/forcefield/src/prepare/data/ from the data files of PDB2PQR, under the wwPDB's atom names.
//   node tooling/scripts/forcefield-data.js [PDB2PQR's dat folder] [output folder]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const [, , DATA = '/usr/lib/python3/dist-packages/pdb2pqr/dat', OUT = 'packages/forcefield/src/prepare/data'] =
  process.argv;
const read = (name) => readFileSync(join(DATA, name), 'utf8');
const tags = (xml, tag) =>
  [...xml.matchAll(new RegExp(`<${tag}>([^]*?)</${tag}>`, 'g'))].map(([, inner]) => inner.trim());
const isHydrogen = (name) => name.startsWith('H');

function write(file, name, about, entries) {
  const head = `// Made by tooling/scripts/forcefield-data.js from PDB2PQR's data (BSD-3-Clause; see CREDITS.md).\n\n/** ${about} */`;
  const rows = entries.map(([key, text]) => `  '${key}': ${JSON.stringify(text)},\n`).join('');
  writeFileSync(
    join(OUT, file),
    `${head}\n// prettier-ignore\nexport const ${name}: Readonly<Record<string, string>> = {\n${rows}};\n`,
  );
}

// Templates: each atom's place in an ideal residue, and its bonds.

const minus = (a, b) => a.map((x, k) => x - b[k]);
const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
const cross = (a, b) => a.map((_, k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);

function readTemplate(xml) {
  const [residue] = tags(xml, 'name');
  const renamed = { O1P: 'OP1', O2P: 'OP2', ...(/^R/.test(residue) && { "H2''": "HO2'" }) };
  const rename = (name) => renamed[name] ?? name;
  const atom = (inner) => ({
    name: rename(tags(inner, 'name')[0]),
    at: [...'xyz'].map((axis) => Number(tags(inner, axis)[0])),
    bonds: tags(inner, 'bond').map(rename),
  });
  return [residue.replace(/^R/, ''), tags(xml, 'atom').map(atom)];
}

/** Heavy atoms, with their hydrogens in the order in which `hydrogens.ts` makes places for them. */
function heavyAtoms(atoms) {
  const find = (name) => atoms.find((atom) => atom.name === name);
  const heavy = atoms.filter(({ name }) => !isHydrogen(name));
  const neighbours = (atom) =>
    heavy.filter((other) => atom.bonds.includes(other.name) || other.bonds.includes(atom.name));
  return heavy.map((atom) => {
    const hydrogens = atom.bonds.filter(isHydrogen).sort();
    const [first, second] = neighbours(atom);
    if (hydrogens.length === 2 && first) {
      const towards = minus(find(hydrogens[0]).at, atom.at);
      const axis = minus(first.at, atom.at);
      const beyond = second ?? neighbours(first).find((other) => other !== atom);
      const normal = cross(axis, minus(beyond.at, atom.at));
      // On a methylene the first is on the normal's side; on a planar amine it is trans to the atom beyond.
      if ((second ? dot(normal, towards) : -dot(normal, cross(axis, towards))) < 0) hydrogens.reverse();
    }
    return { ...atom, bonds: neighbours(atom).map(({ name }) => name), hydrogens };
  });
}

const templates = new Map(
  [...tags(read('AA.xml'), 'residue'), ...tags(read('NA.xml'), 'residue')]
    .map(readTemplate)
    .map(([name, atoms]) => [name, heavyAtoms(atoms)]),
);
const atomOf = (residue, name) => templates.get(residue).find((atom) => atom.name === name);
for (const base of 'ACG') {
  const deoxy = (atom) =>
    atom.name === "C2'"
      ? { ...atom, bonds: atom.bonds.filter((name) => name !== "O2'"), hydrogens: atomOf('DT', "C2'").hydrogens }
      : atom;
  templates.set(
    `D${base}`,
    templates
      .get(base)
      .filter(({ name }) => name !== "O2'")
      .map(deoxy),
  );
}
const piece = (from, name, bonds, hydrogens) => ({ name, at: atomOf('ALA', from).at, bonds, hydrogens });
templates.set('ACE', [
  piece('CA', 'CH3', ['C'], ['H1', 'H2', 'H3']),
  piece('C', 'C', ['CH3', 'O'], []),
  piece('O', 'O', ['C'], []),
]);
templates.set('NME', [piece('N', 'N', ['CH3'], ['H']), piece('CA', 'CH3', ['N'], ['H1', 'H2', 'H3'])]);
templates.set('NH2', [piece('N', 'N', [], ['HN1', 'HN2'])]);
templates.set('HOH', templates.get('WAT'));
templates.delete('WAT');
atomOf('ASP', 'OD2').hydrogens.push('HD2');
atomOf('GLU', 'OE2').hydrogens.push('HE2');

const describe = ({ name, at, bonds, hydrogens }) =>
  [name, ...at.map((x) => x.toFixed(3)), ...bonds, ...hydrogens].join(' ');
write(
  'templates.ts',
  'TEMPLATES',
  'By residue, its heavy atoms: name, x, y, z in Å, and the atoms bonded to it.',
  [...templates].map(([name, atoms]) => [name, atoms.map(describe).join(',')]),
);

// Charges and radii.

/** Protonation states: the residue, and the hydrogens of its template that the state lacks. */
// prettier-ignore
const STATES = {
  ASP: ['ASP', 'HD2'], ASH: ['ASP'], GLU: ['GLU', 'HE2'], GLH: ['GLU'], HID: ['HIS', 'HE2'], HIE: ['HIS', 'HD1'], HIP: ['HIS'],
  CYX: ['CYS', 'HG'], CYM: ['CYS', 'HG'], LYN: ['LYS', 'HZ3'], TYM: ['TYR', 'HH'], AR0: ['ARG', 'HE'],
};
for (const name of templates.keys()) if (name !== 'HIS') STATES[name] ??= [name];

/** What the ends of a chain remove from a residue and add to it. Lower case is the neutral form. */
function endsOf(residue) {
  if (atomOf(residue, 'P')) return { 5: [['P', 'OP1', 'OP2'], ["HO5'"]], 3: [[], ["HO3'"]] };
  if (!atomOf(residue, 'CA')) return {};
  const amine = residue === 'PRO' ? ['H2', 'H3'] : ['H1', 'H2', 'H3'];
  return { N: [['H'], amine], n: [['H'], amine.slice(0, -1)], C: [[], ['OXT']], c: [[], ['OXT', 'HXT']] };
}

/** What the force fields' files may call an atom, tried in order after its own name. */
// prettier-ignore
const SPELLINGS = {
  H: ['HN', 'HN1', 'HNT'], H1: ['HT1', 'HW', 'HH1'], H2: ['HT2', 'HN1', 'HN', 'HW', 'HH2'], H3: ['HT3', 'HN2'],
  HA3: ['HA1'], HB3: ['HB1'], HG3: ['HG1'], HD3: ['HD1'], HE3: ['HE1'], HG: ['HG1'], HG13: ['HG11'], CD1: ['CD'],
  HD11: ['HD1'], HD12: ['HD2'], HD13: ['HD3'], HZ1: ['HZ3'], O: ['OW', 'OH2', 'OH'], OP1: ['O1P'], OP2: ['O2P'],
  "H5'": ["H5'1"], "H5''": ["H5'2"], "H2'": ["H2'1"], "H2''": ["H2'2"], "HO2'": ["HO'2"], "HO5'": ['H5T'], "HO3'": ['H3T'],
  C7: ['C5M'], H71: ['H51'], H72: ['H52'], H73: ['H53'],
};
const methyl = (stem) => ({ H1: `${stem}1`, H2: `${stem}2`, H3: `${stem}3` });
const isNucleotide = (residue) => atomOf(residue, 'P') !== undefined;

// Each gives the blocks of its file that make up a state at an end, later ones first. A block is its name, and
// perhaps its own names for some atoms; with `only`, those atoms are all that it gives.
const FORCE_FIELDS = {
  AMBER(state, end) {
    const special = { ACE: ['ACE', methyl('HH3')], NME: ['NME', methyl('HH3')], NH2: ['NHE'], HOH: ['WAT'] }[state];
    if (special) return [special];
    return [[isNucleotide(STATES[state][0]) ? `${state.length === 1 ? 'R' : ''}${state}${end}` : end + state]];
  },
  CHARMM(state, end) {
    const base = { A: 'ADE', C: 'CYT', G: 'GUA', T: 'THY', U: 'URA' }[state.replace(/^D/, '')];
    const blocks = base
      ? [state.length === 2 ? ['DEO1'] : [base, { "H2'": "H2''", "HO2'": "H2'" }], [base]]
      : {
          HID: [['HSD']],
          HIE: [['HSE']],
          HIP: [['HSP']],
          ASH: [['ASPP'], ['ASP']],
          GLH: [['GLUP'], ['GLU']],
          CYX: [['DISU', { CB: '1CB', SG: '1SG' }], ['CYS']],
          ACE: [['ACE', { CH3: 'CAY', C: 'CY', O: 'OY', ...methyl('HY') }]],
          NME: [['CT3', { N: 'NT', CH3: 'CAT' }]],
          NH2: [['CT2', { N: 'NT', HN1: 'HT1', HN2: 'HT2' }]],
          HOH: [['TIP3']],
        }[state];
    const patch = {
      N: [{ GLY: 'GLYP', PRO: 'PROP' }[state] ?? 'NTER'],
      C: ['CTER', { O: 'OT1', OXT: 'OT2' }],
      5: ['5TER'],
      3: ['3TER'],
    }[end];
    return [...(patch ? [patch] : []), ...(blocks ?? [[state]])];
  },
  PARSE(state, end) {
    if (isNucleotide(STATES[state][0])) return [[`R${state}${end}`]];
    const named = {
      ASH: 'AS0',
      GLH: 'GL0',
      CYX: 'CSS',
      CYM: 'CY-',
      HIE: 'HIS',
      HIP: 'HI+',
      LYN: 'LY0',
      TYM: 'TY-',
      HOH: 'H2O',
    };
    const caps = {
      ACE: ['ACE', { CH3: 'CA', ...methyl('HA') }],
      NME: ['N-M', { CH3: 'CA', ...methyl('HA') }],
      NH2: ['ASN', { N: 'ND2', HN1: 'HD21', HN2: 'HD22' }],
    };
    const patch = {
      N: [state === 'PRO' ? 'PR+' : 'BK+', { H3: state === 'PRO' ? 'HN2' : 'HN3' }],
      n: [state === 'PRO' ? 'PRN' : 'BKN'],
      C: ['BK-', { C: 'C', O: 'O1', OXT: 'O2' }, 'only'],
      c: ['BKC', { C: 'C', O: 'O1', OXT: 'O2', HXT: 'H2' }, 'only'],
    }[end];
    return [...(patch ? [patch] : []), caps[state] ?? [named[state] ?? state]];
  },
};

function readBlocks(file) {
  const blocks = {};
  for (const [residue, atom, charge, radius] of read(file)
    .split('\n')
    .map((line) => line.trim().split(/\s+/))) {
    if (radius !== undefined && !residue.startsWith('#'))
      (blocks[residue] ??= {})[atom] = [Number(charge), Number(radius)];
  }
  return blocks;
}

for (const [field, blocksFor] of Object.entries(FORCE_FIELDS)) {
  const blocks = readBlocks(`${field}.DAT`);
  /** Charge and radius by atom, if the force field has them all. */
  const lookUp = (state, end, names) => {
    const inBlock = (name, [block, own = {}, only]) =>
      (own[name] ? [own[name]] : only ? [] : [name, ...(SPELLINGS[name] ?? [])])
        .map((spelling) => blocks[block]?.[spelling])
        .find(Boolean);
    const values = names.map((name) => [
      name,
      blocksFor(state, end)
        .map((block) => inBlock(name, block))
        .find(Boolean),
    ]);
    return values.every(([, value]) => value) ? new Map(values) : undefined;
  };
  const row = (name, charge, radius) => `${name} ${Number(charge.toFixed(5))} ${radius}`;
  const entries = [];
  for (const [state, [residue, lacking]] of Object.entries(STATES)) {
    const names = templates
      .get(residue)
      .flatMap(({ name, hydrogens }) => [name, ...hydrogens])
      .filter((name) => name !== lacking);
    const inner = lookUp(state, '', names);
    if (!inner) continue;
    entries.push([state, [...inner].map(([name, values]) => row(name, ...values)).join(',')]);
    for (const [end, [removed, added]] of Object.entries(endsOf(residue))) {
      const outer = lookUp(state, end, [...names.filter((name) => !removed.includes(name)), ...added]);
      if (!outer) continue;
      const changed = [...outer].filter(([name, values]) => String(values) !== String(inner.get(name)));
      const rows = changed.map(([name, [charge, radius]]) => row(name, charge - (inner.get(name)?.[0] ?? 0), radius));
      entries.push([`${end}-${state}`, [...removed.filter((name) => inner.has(name)), ...rows].join(',')]);
    }
  }
  const about =
    "By state: each atom's name, charge and radius. By end and state: atoms removed, charges added and new radii.";
  write(`${field.toLowerCase()}.ts`, field, about, entries);
}
