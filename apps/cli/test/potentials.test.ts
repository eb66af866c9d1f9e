import { execFileSync } from 'node:child_process';
import { assertClose, folderWith, need, solvkit } from '#testing';
import { expect, test } from 'vitest';

const PQR = 'ATOM 1 NA ION A 1 3.0 -7.0 11.0 1.0 2.0\nATOM 2 C UNK A 2 3.0 -7.0 13.0 0.0 1.0\n';

/** Each reader's value at two points, found from the file's own header. */
const READ_BACK = `
import json, gemmi, gridData
points = [(3, -2, 11), (3, -7, 11)]
def with_grid_data(name):
    grid = gridData.Grid(name)
    return [float(grid.grid[tuple(int(round(i)) for i in (point - grid.origin) / grid.delta)]) for point in points]
def with_gemmi(name):
    ccp4 = gemmi.read_ccp4_map(name, setup=True)
    return [ccp4.grid.interpolate_value(gemmi.Position(*point)) for point in points]
print(json.dumps([with_grid_data('u.dx'), with_grid_data('ions.mrc'), with_gemmi('ions.mrc'), with_gemmi('eps.ccp4.gz')]))
`;

test('GridDataFormats and gemmi read the maps back, in their place and in their units', (context) => {
  need(context, '/usr/share/doc/python3-griddataformats', 'python3-griddataformats');
  need(context, '/usr/share/doc/python3-gemmi', 'python3-gemmi');
  const cwd = folderWith({ 'ion.pqr': PQR });
  const maps = ['-o', 'u.dx', '--ion-charge', 'ions.mrc', '--dielectric', 'eps.ccp4.gz', '--map-spacing', '0.5'];
  expect(solvkit(['map', 'ion.pqr', '--kappa', '0.1', '--option', 'spacing=0.25', ...maps], { cwd }).status).toBe(0);
  const [potential, ions, again, dielectric] = JSON.parse(
    execFileSync('/usr/bin/python3', ['-c', READ_BACK], { cwd, encoding: 'utf8' }),
  );
  // Debye and Hückel's potential 5 Å from an ion of 2 Å, with a Bjerrum length of 7.136 Å. κ = 0.1/Å is 0.0926 M.
  assertClose(potential[0], (7.136 * Math.exp(-0.3)) / (5 * 1.2), { relative: 0.03 });
  assertClose(ions, [-2 * 0.0926 * potential[0], 0], { relative: 2e-3 });
  assertClose(again, ions, { relative: 1e-5 });
  assertClose(dielectric, [78.54, 2], { relative: 1e-5 });
});

test('a map that cannot be made is refused before the work', () => {
  const cwd = folderWith({ 'ion.pqr': PQR });
  const refusal = (...flags) => solvkit(['map', 'ion.pqr', ...flags], { cwd });
  expect(refusal('-o', 'u.png')).toMatchObject({ status: 2, stderr: expect.stringContaining('end it in .dx') });
  expect(refusal('-o', 'u.dx', '--map-spacing', '0.01')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would fit'),
  });
});

test('the only charged residue has the whole energy', () => {
  const cwd = folderWith({ 'ion.pqr': PQR });
  const flags = ['ion.pqr', '--option', 'spacing=0.3', '--json'];
  const { residues } = solvkit(['residue-energies', ...flags], { cwd }).json;
  const whole = solvkit(['run', '-m', 'fd', ...flags], { cwd }).json.quantities.polarEnergy.value;
  assertClose(
    residues.map(({ value }) => value),
    [whole, 0],
    { relative: 1e-3 },
  );
});

test('a deck with an unsupported section ends with status 3, and names it', () => {
  const cwd = folderWith({ 'a.in': 'read end\nelec tabi mol 1 end' });
  expect(solvkit(['apbs', 'a.in'], { cwd })).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('a.in, line 2: tabi'),
  });
});
