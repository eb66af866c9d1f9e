// The best charges on one mesh or grid.
import { inRuns } from '@solvkit/boundary-element';
import type { Level } from '@solvkit/boundary-element';
import type { Steps } from '@solvkit/core';
import { Matrix } from 'ml-matrix';
import { constrainedInverse, hasBounds } from './constraints/feasible-set';
import type { FeasibleSet } from './constraints/feasible-set';
import type { Complex, ReceptorField } from './fields/complex';
import { ElementFields } from './fields/elements';
import type { ElementSettings } from './fields/elements';
import { minimiseWithinBounds } from './interior-point';
import type { SchurSettings, Settings } from './options';
import { countWeak, penaltyMatrix, spectrumOf } from './penalty';
import type { Penalised, Spectrum } from './penalty';
import { allAtOnceScheme, reverseSchurScheme } from './schemes/coupled';
import { explicitScheme } from './schemes/explicit';
import { nestedScheme } from './schemes/nested';
import type { Scheme } from './schemes/scheme';
import { dot, plus, product } from './vectors';

export interface Task {
  readonly complex: Complex;
  readonly set: FeasibleSet;
  readonly settings: Settings;
  /** The error that iterating may leave in the charges, over the largest of them. */
  readonly accuracy: number;
  /** Whether to find the binding energy too. */
  readonly energies: boolean;
}

/** All that the optimiser knows of the Hessian. */
interface Curvature {
  readonly scheme: Scheme;
  /** The Hessian, or else its approximation. */
  readonly matrix: Matrix;
  readonly spectrum: Spectrum;
  /** The true Hessian's largest eigenvalue. */
  readonly greatest: number;
}

interface Optimum extends Penalised {
  /** Of the interior-point method. */
  readonly steps: number;
}

export interface Solved extends Level {
  readonly optimum: Optimum;
  /** The Hessian's diagonal, if it is known. */
  readonly curvatures?: Float64Array;
  /** Of the bound state's M₂: in the optimisation alone, and in all. None on a grid. */
  readonly applications?: { readonly optimising: number; readonly all: number };
}

function* optimum({ complex, set, settings, accuracy }: Task, known: Curvature, field: ReceptorField): Steps<Optimum> {
  const { scheme, matrix, spectrum, greatest } = known;
  const present = complex.ligand.solute.charges;
  const anchor = settings.anchor === 'present' ? present : new Float64Array(present.length);
  const count = countWeak(spectrum, greatest, settings.cutoff);
  const curvature = penaltyMatrix(spectrum, count, settings.penalty);
  const addition = { curvature, slope: plus(field.potentials, product(curvature, anchor), -1) };
  const minimum = hasBounds(set)
    ? yield* minimiseWithinBounds(scheme, addition, set, accuracy)
    : { charges: yield* scheme(addition, accuracy), steps: 0 };
  const inverse = constrainedInverse(Matrix.add(matrix, curvature), set);
  return { ...minimum, anchor, spectrum, count, strength: settings.penalty, inverse };
}

function* valuesOf(
  task: Task,
  best: Optimum,
  field: ReceptorField,
  hessianTimes: (charges: Float64Array) => Steps<Float64Array>,
): Steps<Omit<Level, 'nodes'>> {
  const { complex } = task;
  const values = { optimalCharges: best.charges };
  if (!task.energies) return { values };
  const present = complex.ligand.solute.charges;
  const [before, own] = [yield* hessianTimes(present), yield* hessianTimes(best.charges)];
  const slopes = plus(before, field.potentials);
  const sum = (terms: Float64Array) => terms.reduce((total, term) => total + term, 0);
  const energies = (when: string, charges: Float64Array, potentials: Float64Array) => {
    const [desolvation, interaction] = [dot(charges, potentials) / 2, dot(charges, field.potentials)];
    const binding = desolvation + interaction + sum(field.desolvation);
    return { [`${when}Desolvation`]: desolvation, [`${when}Interaction`]: interaction, [`${when}Binding`]: binding };
  };
  // The energy is quadratic, so along a straight path its change is the step times the mean of the two slopes.
  const after = plus(own, field.potentials);
  const gains = slopes.map((slope, i) => ((best.charges[i] - present[i]) * (slope + after[i])) / 2);
  const runs = inRuns(field.desolvation, complex.receptor.solute.charges);
  const binding = (when: string, all: Record<string, number>) =>
    Float64Array.from([all[`${when}Desolvation`] + all[`${when}Interaction`], ...runs]);
  const all = { ...energies('present', present, before), ...energies('optimal', best.charges, own) };
  return {
    values: { ...values, ...all, receptorDesolvation: sum(runs), slopes, gains },
    terms: {
      receptorDesolvation: runs,
      presentBinding: binding('present', all),
      optimalBinding: binding('optimal', all),
    },
    judged: ['optimalCharges'],
  };
}

export function* withHessian(task: Task, hessian: Matrix, field: ReceptorField): Steps<Omit<Solved, 'nodes'>> {
  const spectrum = spectrumOf(hessian);
  const known = {
    scheme: explicitScheme(hessian, task.set),
    matrix: hessian,
    spectrum,
    greatest: Math.max(...spectrum.values),
  };
  const best = yield* optimum(task, known, field);
  const level = yield* valuesOf(task, best, field, function* (charges) {
    yield { stage: 'finding the energies', fraction: 0 };
    return product(hessian, charges);
  });
  return { ...level, optimum: best, curvatures: Float64Array.from(hessian.diag()) };
}

/** The cutoff needs the largest eigenvalue only roughly. */
const ROUGH_RESIDUAL = 0.03;

function* withoutHessian(task: Task, fields: ElementFields, field: ReceptorField, name: SchurSettings['scheme']) {
  const matrix = yield* fields.approximateHessian();
  const spectrum = spectrumOf(matrix);
  const first = spectrum.vectors[spectrum.vectors.length - 1];
  const greatest = dot(first, yield* fields.hessianTimes(first, ROUGH_RESIDUAL)); // Rayleigh's quotient, eq. 55
  const scheme =
    name === 'nested-krylov'
      ? nestedScheme((charges) => fields.hessianTimes(charges), matrix, task.set)
      : yield* (name === 'all-at-once' ? allAtOnceScheme : reverseSchurScheme)(fields.states, task.set);
  return yield* optimum(task, { scheme, matrix, spectrum, greatest }, field);
}

export function* onMesh(
  task: Task,
  scheme: SchurSettings['scheme'] | 'explicit',
  edgeLength: number,
  settings: ElementSettings,
): Steps<Solved> {
  const fields = new ElementFields(task.complex, edgeLength, settings);
  try {
    yield* fields.open();
    const nodes = fields.states[0].system.nodes.weights.length;
    const field = yield* fields.receptorField(task.energies);
    const start = fields.applications;
    if (scheme === 'explicit') {
      const solved = yield* withHessian(task, yield* fields.hessian(), field);
      return { ...solved, nodes, applications: { optimising: fields.applications - start, all: fields.applications } };
    }
    const best = yield* withoutHessian(task, fields, field, scheme);
    const optimising = fields.applications - start;
    const level = yield* valuesOf(task, best, field, (charges) => fields.hessianTimes(charges));
    return { ...level, optimum: best, nodes, applications: { optimising, all: fields.applications } };
  } finally {
    fields.close();
  }
}
