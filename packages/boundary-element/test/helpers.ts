import { entriesOf, finish, largestEntry, parseProblem } from '@solvkit/core';
import { assertClose } from '#testing';
import { expect } from 'vitest';
import { openSystem, solveSurface } from '../src';
import { electrolyteOf } from '../src/options';
import { mesherOf } from '../src/surface/boundary';

export const cavity = (radius, charges, medium = {}, points = undefined) =>
  parseProblem({
    solute: { kind: 'cavity', semiAxes: radius.length ? radius : [radius, radius, radius], charges },
    medium,
    points,
  });

export const molecule = (atoms, medium = {}, more = {}) =>
  parseProblem({ solute: { kind: 'molecule', atoms, ...more }, medium });

export const sphereOf = ({ solute, medium }) => ({ ...medium, radius: solute.semiAxes[0] });

export function systemOf({ solute, medium }, edgeLength, formulation = 'yoon-lenhoff') {
  const electrolyte = electrolyteOf(medium);
  const boundary = finish(finish(mesherOf(solute, electrolyte, solute.charges)).mesh(edgeLength));
  return finish(openSystem(boundary, electrolyte, { formulation, tolerance: 1e-6 }));
}

/** On one mesh, from the three operators. */
export function energyOn(problem, edgeLength, formulation = undefined) {
  const { positions, charges } = problem.solute;
  const system = systemOf(problem, edgeLength, formulation);
  const { toSurface, toPotentials } = system.couple(positions);
  const { unknowns } = finish(solveSurface(system, toSurface.apply(charges), 1e-7));
  return toPotentials.apply(unknowns).reduce((sum, potential, i) => sum + (charges[i] * potential) / 2, 0);
}

/** The value is within `relative` of the truth, and its uncertainty covers the error by the rule of `compare`. */
export function assertMeets({ value, uncertainty }, truth, relative) {
  assertClose(value, truth, { relative });
  const errors = entriesOf(value).map((entry, i) => Math.abs(entry - entriesOf(truth)[i]));
  expect(errors.every((error, i) => error <= 4 * entriesOf(uncertainty)[i] + 1e-6 * largestEntry(truth))).toBe(true);
}
