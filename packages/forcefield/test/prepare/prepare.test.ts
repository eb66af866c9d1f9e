import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { Random } from '@solvkit/numerics';
import { APBS_DATA, assertClose, folderWith, FREESASA_DATA, need, randomTurn, ROOT } from '#testing';
import { describe, expect, test } from 'vitest';
import { prepareMolecule } from '../../src';
import { apart, chargeOf, find, heavyOnly, hetero, prepare, read, toColumns } from './structures';

// PDB2PQR's own result, which judges ours.
const THEIRS = await read(`${ROOT}examples/1ubq.pqr`);
const UBIQUITIN = heavyOnly(THEIRS);
const ours = prepare(UBIQUITIN);
const residues = (first, last) => UBIQUITIN.filter(({ number }) => number >= first && number <= last);
const values = (atoms) =>
  atoms.map(({ number, charge, radius }) => `${number} ${charge.toFixed(4)} ${radius.toFixed(3)}`).sort();

describe('beside PDB2PQR', () => {
  test.for([
    ['amber', `${FREESASA_DATA}/1ubq.pdb`],
    ['charmm', `${FREESASA_DATA}/1ubq.pdb`],
    ['parse', `${FREESASA_DATA}/1ubq.pdb`],
    ['amber', `${APBS_DATA}/protein-rna/PDB/model_outBoxB19.pdb`],
  ])('every atom has its %s charge and radius: %s', async ([forceField, file], context) => {
    need(context, 'pdb2pqr');
    need(context, file, file.includes('apbs') ? 'apbs-data' : 'freesasa');
    const output = `${folderWith()}/out.pqr`;
    execFileSync('pdb2pqr', [`--ff=${forceField.toUpperCase()}`, '--drop-water', '--noopt', file, output], {
      stdio: 'ignore',
    });
    const theirs = await read(output);
    const states = file.includes('ubq') ? `68=${find(theirs, 68, 'HD1') ? 'HID' : 'HIE'}` : undefined;
    expect(values(prepare(await read(file), { forceField, states }).atoms)).toEqual(values(theirs));
  });

  test('hydrogens that cannot turn are where it puts them, under the same names', () => {
    const rigid = THEIRS.filter(
      ({ name, residue }) =>
        /^H(A[23]?|B[23]?|G1?[23]|[DEZ][12]?|H[12][12])$/.test(name) && !/ALA|HIS|MET|VAL|ASN|GLN|LYS/.test(residue),
    );
    expect(rigid.length).toBeGreaterThan(150);
    // It copies them from its templates, whose angles are not quite those of the structure.
    for (const atom of rigid)
      expect(apart(find(ours.atoms, atom.number, atom.name), atom), `${atom.name} ${atom.number}`).toBeLessThan(0.45);
  });

  test('the data files are what the generator makes of its data', (context) => {
    need(context, 'pdb2pqr');
    const [folder, home] = [folderWith(), `${ROOT}packages/forcefield/src/prepare/data`];
    execFileSync(process.execPath, [
      `${ROOT}tooling/scripts/forcefield-data.js`,
      '/usr/lib/python3/dist-packages/pdb2pqr/dat',
      folder,
    ]);
    for (const name of readdirSync(home))
      expect(readFileSync(`${folder}/${name}`, 'utf8')).toBe(readFileSync(`${home}/${name}`, 'utf8'));
  });
});

test('every hydrogen has one bond, of the right length, and none clashes with another', () => {
  const [heavy, hydrogens] = [heavyOnly(ours.atoms), ours.atoms.filter(({ element }) => element === 'H')];
  for (const hydrogen of hydrogens) {
    const bonded = heavy.filter((atom) => apart(atom, hydrogen) < 1.4);
    expect(bonded).toHaveLength(1);
    assertClose(apart(bonded[0], hydrogen), { C: 1.09, N: 1.01, O: 0.96 }[bonded[0].element], { absolute: 1e-9 });
    expect(hydrogens.filter((other) => apart(other, hydrogen) < 1.5)).toEqual([hydrogen]);
  }
});

test('the result turns with the structure', () => {
  const turn = randomTurn(new Random(1));
  const turned = prepare(UBIQUITIN.map((atom) => ({ ...atom, at: turn(atom.at) })));
  assertClose(
    turned.atoms.map(({ at }) => at),
    ours.atoms.map(({ at }) => turn(at)),
    { absolute: 1e-9 },
  );
});

test('preparing a prepared molecule changes nothing, whatever its hydrogens are called', () => {
  const acid = prepare(UBIQUITIN, { ph: 2 });
  const again = prepare(acid.atoms.map((atom) => (atom.element === 'H' ? { ...atom, name: 'D', element: 'D' } : atom)));
  expect(again.atoms).toEqual(acid.atoms);
  expect(again.notes).toMatch('added 0 hydrogens; kept 641 of');
});

describe('protonation', () => {
  // 5 Asp, 6 Glu, 1 His, 7 Lys, 4 Arg, 1 Tyr and both termini.
  test.each([
    [1, 13],
    [3.5, 12],
    [4, 7],
    [6, 1],
    [7, 0],
    [9, -1],
    [10.2, -2],
    [11, -9],
    [13, -13],
  ])('at pH %d ubiquitin has a charge of %d', (ph, charge) => {
    expect(chargeOf(prepare(UBIQUITIN, { ph, forceField: 'parse', optimize: false }).atoms)).toBe(charge);
  });

  test('a state that the force field lacks is said, and one derived for a terminus has a whole charge', () => {
    const { atoms, notes } = prepare(residues(58, 63), { ph: 11 });
    expect([chargeOf(atoms), notes]).toEqual([
      -1,
      expect.stringMatching(/AMBER has no neutral N-terminus.*\n.*AMBER has no TYM.*TYR 59/),
    ]);
    expect(chargeOf(prepare(residues(58, 64), { ph: 3.5 }).atoms)).toBe(1);
  });

  test("the user's states come first, and then those that names spell", () => {
    const named = UBIQUITIN.map((atom) => ({
      ...atom,
      residue: { 68: 'HSP', 21: 'ASH' }[atom.number] ?? atom.residue,
    }));
    const { states, atoms } = prepare(named, { states: '21=ASP,6=lyn,76=COOH', forceField: 'parse' });
    expect([states[67], states[20], states[5], chargeOf(atoms)]).toEqual(['HIP', 'ASP', 'LYN', 1]);
  });

  test.each([
    ['68', 'CHAIN:NUMBER=STATE'],
    ['Z:68=HIP', 'no such residue'],
    ['68=ASH', 'HIS 68 can be HIS, HID, HIE, HIP'],
    ['59=TYM', 'AMBER has no parameters for TYM'],
  ])('%s is refused', (states, message) => {
    expect(() => prepare(UBIQUITIN, { states })).toThrow(message);
  });
});

describe('the network', () => {
  const beyond = (from, to, length) => to.at.map((x, k) => x + (length * (x - from.at[k])) / apart(from, to));

  test.each([
    ['ND1', 'HIE'],
    ['NE2', 'HID'],
  ])('a zinc on %s makes %s', (name, state) => {
    const ring = residues(68, 68);
    const centre = {
      at: [0, 1, 2].map((k) =>
        ['CG', 'ND1', 'CE1', 'NE2', 'CD2'].reduce((sum, atom) => sum + find(ring, 68, atom).at[k] / 5, 0),
      ),
    };
    expect(prepare([...ring, hetero('ZN', 90, 'ZN', 'Zn', beyond(centre, find(ring, 68, name), 2.1))]).states).toEqual([
      state,
      'ZN',
    ]);
  });

  test('an amide that was built backwards is flipped back', () => {
    // Gln 41's NE2 gives a hydrogen bond to the carbonyl of Ile 36.
    const swap = { OE1: 'NE2', NE2: 'OE1' };
    const { atoms, notes } = prepare(
      UBIQUITIN.map((atom) =>
        atom.number === 41 && swap[atom.name] ? { ...atom, at: find(UBIQUITIN, 41, swap[atom.name]).at } : atom,
      ),
    );
    expect(notes).toMatch(/flipped: .*GLN 41/);
    expect(apart(find(atoms, 41, 'NE2'), find(UBIQUITIN, 41, 'NE2'))).toBeLessThan(0.4);
  });

  test('a hydroxyl and a water turn to their acceptors', () => {
    expect(apart(find(ours.atoms, 65, 'HG'), find(ours.atoms, 62, 'O'))).toBeLessThan(2.1);
    const water = hetero('HOH', 90, 'O', 'O', beyond(find(UBIQUITIN, 76, 'C'), find(UBIQUITIN, 76, 'O'), 2.8));
    const { atoms } = prepare([...residues(75, 76), water], { keep: 'HOH' });
    expect(Math.min(...['H1', 'H2'].map((name) => apart(find(atoms, 90, name), find(atoms, 76, 'O'))))).toBeLessThan(2);
  });
});

describe('damaged structures', () => {
  test.each([3, 4, 19, 27, 30, 41, 45, 59, 68])(
    'the side chain of residue %d is rebuilt with sound bonds, clear of its neighbours',
    (number) => {
      const isCut = (atom) => atom.number === number && !/^(N|CA|C)$/.test(atom.name);
      const atoms = heavyOnly(prepare(UBIQUITIN.filter((atom) => !isCut(atom))).atoms);
      for (const old of UBIQUITIN.filter(isCut)) {
        const built = find(atoms, number, old.name);
        if (/^(CB|O)$/.test(old.name)) expect(apart(built, old)).toBeLessThan(0.3);
        for (const other of UBIQUITIN.filter((atom) => atom !== old)) {
          const now = apart(built, find(atoms, other.number, other.name));
          if (apart(old, other) < 1.9) assertClose(now, apart(old, other), { absolute: 0.15 });
          else expect(now).toBeGreaterThan(Math.abs(other.number - number) > 1 ? 2.5 : 2.1);
        }
      }
    },
  );

  test('a gap leaves both sides uncharged, and a new chain has new termini', () => {
    const gap = prepare([...residues(1, 5), ...residues(8, 10)]);
    expect([chargeOf(gap.atoms.filter(({ number }) => number <= 5)), gap.notes]).toEqual([
      1,
      expect.stringContaining('after: VAL 5'),
    ]);
    const two = prepare([...residues(1, 5), ...residues(8, 10).map((atom) => ({ ...atom, chain: 'B' }))]);
    expect(chargeOf(two.atoms.filter(({ number }) => number <= 5))).toBe(0);
  });

  test('caps stand in for termini', () => {
    const cap = (number, residue, names) =>
      residues(number, number)
        .filter(({ name }) => names.includes(name))
        .map((atom) => ({ ...atom, residue }));
    for (const forceField of ['amber', 'charmm', 'parse']) {
      const { atoms } = prepare(
        [...cap(45, 'ACE', ['CA', 'C', 'O']), ...residues(46, 46), ...cap(47, 'NME', ['N', 'CA'])],
        { forceField },
      );
      expect([atoms.length, chargeOf(atoms)]).toEqual([22, 0]);
    }
  });

  test('selenomethionine is methionine, and an atom listed twice is one, and both are said', () => {
    const selenium = residues(1, 2).map((atom) =>
      atom.number > 1 ? atom : { ...atom, residue: 'MSE', ...(atom.name === 'SD' && { name: 'SE', element: 'Se' }) },
    );
    const { atoms, notes } = prepare([selenium[0], ...selenium]);
    expect(atoms).toEqual(prepare(residues(1, 2)).atoms);
    expect(notes).toMatch(/MSE as MET\n.*listed twice: N of MSE 1/);
  });

  test("an antibody's disulfides are found, and its zinc kept", async (context) => {
    need(context, FREESASA_DATA, 'freesasa');
    const { states } = prepare(await read(`${FREESASA_DATA}/1a0q.pdb`), { omit: 'HEP' });
    const bonds = readFileSync(`${FREESASA_DATA}/1a0q.pdb`, 'utf8').match(/^SSBOND/gm).length;
    expect(['CYX', 'ZN', 'HOH'].map((name) => states.filter((state) => state === name).length)).toEqual([
      2 * bonds,
      3,
      0,
    ]);
  });

  test('RNA without its O2′ atoms is DNA, with one charge for each phosphate', async (context) => {
    need(context, APBS_DATA, 'apbs-data');
    const rna = heavyOnly(await read(`${APBS_DATA}/protein-rna/PDB/model_outBoxB19.pdb`));
    const dna = rna
      .filter(({ name }) => !/O2['*]/.test(name))
      .map((atom) => ({ ...atom, residue: atom.residue.replace(/^R?U.*/, 'T') }));
    for (const forceField of ['amber', 'charmm']) {
      const { atoms, states } = prepare(dna, { forceField });
      expect([new Set(states), chargeOf(atoms)]).toEqual([new Set(['DA', 'DC', 'DG', 'DT']), 1 - states.length]);
    }
    expect(() => prepare(dna, { forceField: 'parse' })).toThrow('PARSE has no parameters for DNA');
  });

  test.each([
    [UBIQUITIN.filter(({ name }) => name === 'CA'), 'MET 1 has too little backbone to rebuild (CA)'],
    [UBIQUITIN.with(4, { ...UBIQUITIN[4], name: 'CX' }), 'MET 1 has an atom CX that no MET has'],
    [[hetero('HOH', 1, 'O', 'O', [0, 0, 0])], 'nothing is left to prepare'],
  ])('is refused: $1', (atoms, message) => {
    expect(() => prepare(atoms)).toThrow(message);
  });
});

describe('ligands', () => {
  // prettier-ignore
  const FORMATE = [['C', 0.7, [0, 0, 0]], ['O1', -0.8, [1.1, 0.6, 0]], ['O2', -0.8, [-1.1, 0.6, 0]], ['H', -0.1, [0, -1.1, 0]]];
  const formate = (move = (at) => at) => FORMATE.map(([name, , at]) => hetero('LIG', 90, name, name[0], move(at)));
  const source = (atoms = formate(), charges = FORMATE.map(([, q]) => q)) => ({
    ...toColumns(atoms),
    charges: Float64Array.from(charges),
  });
  const moved = formate(randomTurn(new Random(2)));
  const complex = [...residues(1, 2), ...heavyOnly(moved)];

  test('one without charges is named, with both ways out', () => {
    expect(() => prepare(complex)).toThrow(/no charges for LIG 90; .*--ligand-charges FILE.*--omit LIG/);
    expect(prepare(complex, { omit: 'LIG' }).notes).toMatch('left out: 1 LIG');
  });

  test("it takes its file's charges and hydrogens, wherever that file has it", () => {
    const ligand = prepare(complex, { ligands: [source()] }).atoms.slice(-4);
    assertClose(
      ligand.map(({ at }) => at),
      moved.map(({ at }) => at),
      { absolute: 1e-12 },
    );
    expect(ligand.map(({ charge, radius }) => [charge, radius])).toEqual([
      [0.7, 1.908],
      [-0.8, 1.6612],
      [-0.8, 1.6612],
      [-0.1, 1.459],
    ]);
  });

  test('atoms that the file names otherwise are matched by position', () => {
    const renamed = source(moved.map((atom) => ({ ...atom, residue: 'UNL', name: atom.element })));
    expect(chargeOf(prepare(complex, { ligands: [renamed] }).atoms)).toBe(-1);
  });

  test('a charge that is not whole is refused', () => {
    expect(() => prepareMolecule(toColumns(complex), { ligands: [source(formate(), [0.7, -0.8, -0.8, 0.2])] })).toThrow(
      'LIG 90 has a charge of -0.700 e',
    );
  });

  test('bound metals stay, and loose ions and additives go', () => {
    const [x, y, z] = find(UBIQUITIN, 1, 'O').at;
    const extras = [
      hetero('MG', 91, 'MG', 'Mg', [x, y, z - 2.1]),
      hetero('NA', 92, 'NA', 'Na', [0, 0, -40]),
      hetero('SO4', 93, 'S', 'S', [0, 0, -50]),
    ];
    const { atoms, notes } = prepare([...residues(1, 2), ...extras]);
    expect([chargeOf(atoms), notes]).toEqual([2, expect.stringMatching(/left out: 1 SO4, 1 NA\nkept ions: 1 MG/)]);
  });
});

test('formal charges sit on the ionised groups of the heavy atoms', () => {
  const { atoms } = prepare(THEIRS, { forceField: 'formal' });
  // 7 Lys, 4 Arg and half a His, against 5 Asp, 6 Glu and the C-terminus.
  expect([atoms.length, chargeOf(atoms), find(atoms, 6, 'NZ')]).toMatchObject([602, -0.5, { charge: 1, radius: 1.4 }]);
});
