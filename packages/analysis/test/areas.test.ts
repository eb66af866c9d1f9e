import { readFileSync } from 'node:fs';
import { createRegistry, loadProblem, solve } from '@solvkit/registry';
import { assertClose, ROOT } from '#testing';
import { expect, test } from 'vitest';
import { AreaBreakdown, findInterface } from '../src';

test('two balls bury two caps, and a third that is in neither side plays no part', async () => {
  const problem = await loadProblem('0 0 0 1.6\n1 2 0 3\n4 0 0 1.6\n');
  const { buriedArea, sides } = await findInterface(createRegistry(), problem, { between: ['index 1', 'index 3'] });
  const cap = 2 * Math.PI * 3 * (3 - 2);
  assertClose([buriedArea, sides[0].total], [2 * cap, cap], { relative: 1e-12 });
  await expect(findInterface(createRegistry(), problem, { between: ['all', 'index 3'] })).rejects.toThrow(
    'no atom in common',
  );
});

test('every table and every split sums to the area, and a hydrogen is as polar as its atom', async () => {
  const problem = await loadProblem(readFileSync(`${ROOT}examples/1ubq.pqr`));
  const { area, atomAreas } = (await solve(problem, { quantities: ['area', 'atomAreas'] })).quantities;
  const areas = new AreaBreakdown(problem.solute, atomAreas.value);
  const sum = (table, ...names) =>
    table
      .filter(({ name }) => names.includes(name))
      .flatMap(({ values }) => [...values])
      .reduce((a, b) => a + b);
  const residues = areas.table('residue');
  const sums = ['total', 'chain', 'atom'].map((level) => sum(areas.table(level), 'area'));
  for (const total of [...sums, sum(residues, 'polar', 'apolar'), sum(residues, 'mainChain', 'sideChain')])
    assertClose(total, area.value, { relative: 1e-12 });
  expect([
    sum(areas.selectionTable(['name HZ* and resn LYS']), 'apolar'),
    sum(areas.selectionTable(['name HB*']), 'polar'),
  ]).toEqual([0, 0]);
  expect(areas.hasReference).toBe(false);
});
