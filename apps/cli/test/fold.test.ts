import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, solvkit } from '#testing';
import { expect, test } from 'vitest';
import { interrupt } from './interrupt';

const SEARCH = 'fold --sequence GAFG --open --runs 2 --stages 15:180:40,15:30:40 --step-iterations 5 --json'.split(' ');

test('a search is the same on one thread, and on two with a Ctrl-C in the middle', async () => {
  const cwd = folderWith();
  const whole = solvkit([...SEARCH, '--threads', '1', '-o', 'minima.pdb', '--plot', 'minima.svg'], { cwd }).json;
  const energies = whole.minima.map(({ energy }) => energy);
  expect(energies).toEqual(energies.toSorted((a, b) => a - b));
  expect(readFileSync(join(cwd, 'minima.pdb'), 'utf8').match(/^MODEL /gm)).toHaveLength(energies.length);
  expect(readFileSync(join(cwd, 'minima.svg'), 'utf8').match(/<circle/g)).toHaveLength(energies.length);

  const saved = [...SEARCH, '--threads', '2', '--checkpoint', 'state.json', '--save-every', '0'];
  expect(await interrupt(saved, cwd, join(cwd, 'state.json'), ({ runs }) => runs[0]?.step > 0, 'SIGINT')).toBe(130);
  expect(solvkit(saved, { cwd }).stderr).toMatch(/state.json exists; go on from it with --resume/);
  expect(solvkit([...saved, '--resume'], { cwd }).json).toEqual(whole);
  expect(solvkit([...saved, '--resume', '--seed', '2'], { cwd }).stderr).toMatch(
    /state.json: the checkpoint is of another search/,
  );

  // The first model is the lowest, and a reference moves only the rmsd.
  const { minima } = solvkit([...saved, '--resume', '--reference', 'minima.pdb'], { cwd }).json;
  expect(minima[0].rmsd).toBeLessThan(0.001);
});
