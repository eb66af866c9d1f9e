import { parseProblem } from '@solvkit/core';
import { assertClose, ubiquitin } from '#testing';
import { expect, test } from 'vitest';
import { compare, loadProblem, solve } from '../src';

const SPHERE = { solute: { kind: 'cavity', semiAxes: [4, 4, 4], charges: [[1, 1, 0, 1]] }, medium: { kappa: 0.1 } };

test('an exact series is preferred to a grid, until the cavity is no sphere', async () => {
  expect((await solve(parseProblem(SPHERE))).method).toBe('kirkwood');
  const lumpy = parseProblem({ solute: { ...SPHERE.solute, semiAxes: [3, 4, 5] } });
  expect((await solve(lumpy, { quantities: ['polarEnergy'] })).method).toBe('fd');
});

test('the methods agree on a sphere, and on a peptide atom by atom', async () => {
  expect((await compare(parseProblem(SPHERE))).agree).toBe(true);
  const peptide = parseProblem({ solute: { kind: 'molecule', atoms: ubiquitin().slice(0, 200) } });
  const { verdicts } = await compare(peptide, { quantities: ['atomAreas', 'areaGradient', 'volumeGradient'] });
  expect(verdicts.map(({ verdict }) => verdict)).toEqual(['agree', 'agree', 'agree']);
});

test("a problem's file is fetched by the caller, and the caller's fields replace its own", async () => {
  const text = JSON.stringify({ solute: { kind: 'molecule', file: 'ball.xyzr', probe: 3 }, medium: { kappa: 0.5 } });
  const readFile = async (name) => ({ 'ball.xyzr': '0 0 0 2' })[name];
  const problem = await loadProblem(text, { readFile, solute: { probe: 1 }, medium: { ionicStrength: 0 } });
  expect(problem.medium.kappa).toBe(0);
  assertClose((await solve(problem)).quantities.area.value, 36 * Math.PI, { relative: 1e-14 });
});
