import { parseProblem } from '@solvkit/core';
import { solveQuantities } from '../src';

export const cavity = (radius, solute, medium = {}, points = undefined) =>
  parseProblem({ solute: { kind: 'cavity', semiAxes: [radius, radius, radius], ...solute }, medium, points });

export const molecule = (solute, medium = {}, points = undefined) =>
  parseProblem({ solute: { kind: 'molecule', ...solute }, medium, points });

export const estimate = async (problem, name, options = {}) =>
  (await solveQuantities(problem, [name], options)).quantities[name];

export const energy = async (problem, options = {}) => (await estimate(problem, 'polarEnergy', options)).value;
