import { compareMethods, Registry } from '@solvkit/core';
import type {
  AnyMethod,
  CompareContext,
  CompareRequest,
  Comparison,
  Context,
  Problem,
  Result,
  SolveRequest,
} from '@solvkit/core';
import { methods as closedForms } from '@solvkit/alpb/method';
import { methods as elements } from '@solvkit/boundary-element/method';
import { methods as optimisers } from '@solvkit/charge-optim/method';
import { methods as grid } from '@solvkit/fd-poisson/method';
import { methods as images } from '@solvkit/image-charges/method';
import { methods as levelSets } from '@solvkit/level-set/method';
import { methods as series } from '@solvkit/nonlocal-series/method';
import { methods as surfaces } from '@solvkit/surface/method';
import { methods as walks } from '@solvkit/wos-monte-carlo/method';
import { areaMethods } from './areas';

const METHODS: readonly AnyMethod[] = [
  areaMethods,
  surfaces,
  levelSets,
  series,
  grid,
  elements,
  walks,
  images,
  closedForms,
  optimisers,
].flat();

/** A new registry with every solvkit method, and the caller's own after them. No solver is loaded until it runs. */
export function createRegistry(plugins: readonly AnyMethod[] = []): Registry {
  return new Registry([...METHODS, ...plugins]);
}

/** Computes quantities by one method: the one named, or else the best that applies. */
export function solve(problem: Problem, request?: SolveRequest, context?: Context): Promise<Result> {
  return createRegistry().solve(problem, request, context);
}

/** Runs every method that applies and is quick at this size, and judges whether they agree. */
export function compare(problem: Problem, request?: CompareRequest, context?: CompareContext): Promise<Comparison> {
  return compareMethods(createRegistry(), problem, request, context);
}
