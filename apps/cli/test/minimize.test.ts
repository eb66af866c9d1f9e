import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertClose, folderWith, solvkit } from '#testing';
import { expect, test } from 'vitest';

test('a minimised file starts the next minimisation at the same energy, with the terms adding up', () => {
  const cwd = folderWith();
  const first = solvkit(['minimize', '--sequence', 'AEAAKA', '--helices', '1-6', '--output', 'out.pdb', '--json'], {
    cwd,
  });
  expect(first.status).toBe(0);
  const { initialEnergy, finalEnergy, terms, rmsd, converged } = first.json;
  expect([converged, finalEnergy < initialEnergy, rmsd > 0, terms.surface > 0]).toEqual([true, true, true, true]);
  assertClose(
    Object.values(terms).reduce((a, b) => a + b),
    finalEnergy,
    { absolute: 1e-9 },
  );

  const again = solvkit(
    ['minimize', 'out.pdb', '--helices', '1-6', '--minimizer', 'newton', '-o', 'again.cif', '--json'],
    { cwd },
  ).json;
  // PDB rounds to 0.001 Å, which strains each stiff bond a little.
  assertClose([again.initialEnergy, again.finalEnergy], [finalEnergy, finalEnergy], { absolute: 0.1 });
  expect(again.rmsd).toBeLessThan(0.02);
  expect(readFileSync(join(cwd, 'again.cif'), 'utf8')).toContain('_atom_site.Cartn_x');
});

test('the table leaves out the terms that are off, and a limit that was asked for is no failure', () => {
  const { status, stdout } = solvkit(['minimize', '--sequence', 'AA', '--solvation', 'none', '--iterations', '1']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/coulomb .*\ntotal .*\n\nlbfgs stopped at the limit after 1 iteration,/);
});

test.each([
  [[], /give either a structure or --sequence/],
  [['--sequence', 'AB'], /letter 2 of the sequence/],
  [['balls.xyzr'], /named atoms/],
  [['--sequence', 'AA', '--parameters', 'bad.xml'], /bad.xml: line 2: <Script> is not supported/],
  [['--sequence', 'AA', '--sigmas', 'C'], /--sigmas takes a list/],
  [['balls.xyzr', '-o', 'balls.xyzr'], /it is the input/],
])('minimize %j is bad input', (args, message) => {
  const cwd = folderWith({ 'balls.xyzr': '0 0 0 1\n', 'bad.xml': '<ForceField>\n<Script/></ForceField>' });
  const { status, stderr } = solvkit(['minimize', ...args], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
