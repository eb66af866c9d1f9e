import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertClose, folderWith, solvkit } from '#testing';
import { describe, expect, test } from 'vitest';

const COMPLEX = `ATOM 1 C REC 1 0 0 0 0 3
ATOM 2 O REC 1 1 0.5 0 -1 1.5
ATOM 3 N LIG 2 4 0 0 0.3 1.6
ATOM 4 H1 LIG 2 4.3 1.4 0 0.2 1.4
ATOM 5 H2 LIG 2 4.5 -0.7 1.2 -0.1 1.4
`;
const LIGAND = ['--ligand', 'resn LIG'];
const optimize = (cwd, ...flags) =>
  solvkit(['optimize', 'complex.pqr', '--option', 'edgeLength=0.9', ...flags], { cwd });

describe('optimize', () => {
  test('prints the charges and energies, and writes a PQR without replacing one', () => {
    const cwd = folderWith({ 'complex.pqr': COMPLEX, 'complex-optimized.pqr': 'earlier' });
    const { status, stdout } = optimize(cwd, ...LIGAND, '--net-charge', '1', '--check');
    expect(status).toBe(0);
    expect(stdout).toMatch(/Atom +Residue +Name +Present +Optimal +± +Slope +Gain\n/);
    expect(stdout).toMatch(/Sum +0\.400 +1\.000 /);
    expect(stdout).toMatch(/Ligand's desolvation.*\nReceptor's desolvation.*\nInteraction.*\nBinding energy/);
    expect(stdout).toMatch(/which agrees\.\nWrote complex-optimized-2\.pqr\./);
    expect(readFileSync(join(cwd, 'complex-optimized.pqr'), 'utf8')).toBe('earlier');
    const charges = readFileSync(join(cwd, 'complex-optimized-2.pqr'), 'utf8')
      .match(/^ATOM.*/gm)
      .map((line) => Number(line.split(/ +/).at(-2)));
    assertClose([...charges.slice(0, 2), charges[2] + charges[3] + charges[4]], [0, -1, 1], { absolute: 2e-4 });
  });

  test('keeps every kind of constraint', () => {
    const cwd = folderWith({ 'complex.pqr': COMPLEX });
    const rules = ['--equivalent', 'name H1+H2', '--fix', 'name N', '--bounds', 'name H1=,-0.25', '--bounds', '-1,1'];
    const { rows } = optimize(cwd, ...LIGAND, ...rules, '-m', 'explicit-hessian', '--no-output', '--json').json;
    assertClose(
      rows.map(({ optimal }) => optimal),
      [0.3, -0.25, -0.25],
      { absolute: 1e-7 },
    );
    expect(rows.every(({ curvature }) => curvature > 0)).toBe(true);
    expect(readdirSync(cwd)).toEqual(['complex.pqr']);
  });

  test.each([
    [[], 'say which atoms are the ligand'],
    [[...LIGAND, '--bounds', '1'], '--bounds takes LO,HI'],
    [[...LIGAND, '--fix', 'resn REC'], '--fix "resn REC" names no atom of the ligand'],
    [[...LIGAND, '-o', 'complex.pqr'], 'it is the input'],
    [
      [
        ...LIGAND,
        '--net-charge',
        '0',
        '--group-charge',
        'name H1+H2=1',
        '--equivalent',
        'name H1+H2',
        '--bounds',
        '-0.8,0.8',
      ],
      'cannot hold together: --net-charge 0; --group-charge "name H1+H2=1"; --bounds -0.8,0.8',
    ],
  ])('refuses %j', (flags, message) => {
    const cwd = folderWith({ 'complex.pqr': COMPLEX });
    const { status, stderr } = optimize(cwd, ...flags);
    expect([status, readdirSync(cwd)]).toEqual([2, ['complex.pqr']]);
    expect(stderr).toContain(message);
  });
});

test("bem takes its surface from a mesh file, and not from the atoms' radii", () => {
  const cwd = folderWith({ 'large.pqr': 'ATOM 1 NA ION 1 0 0 0 1 4\n', 'small.pqr': 'ATOM 1 NA ION 1 0 0 0 1 1\n' });
  expect(solvkit(['surface', 'large.pqr', '-o', 'ball.vert'], { cwd }).status).toBe(0);
  const { quantities } = solvkit(['bem', 'small.pqr', '--mesh', 'ball.vert', '--json'], { cwd }).json;
  assertClose(quantities.polarEnergy.value, (-332.063713 / 8) * (1 / 2 - 1 / 78.54), { relative: 1e-3 });
});
