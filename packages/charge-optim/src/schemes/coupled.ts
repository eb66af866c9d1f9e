// The charges and the surface unknowns as one linear system (Bardhan et al., eqs. 44, 48 and 57):
//
//    C·q + Σ w·M₃·y = −slope     along the directions that the equality constraints leave free
//  −M₁·q +    M₂·y  = 0          for each block
import type { LinearMap } from '@solvkit/boundary-element';
import { largestEntry } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { Matrix } from 'ml-matrix';
import { constrainedInverse } from '../constraints/feasible-set';
import type { FeasibleSet } from '../constraints/feasible-set';
import type { State } from '../fields/elements';
import { dot, fromColumns, plus, product, times, unitVector } from '../vectors';
import { correction } from './krylov';
import type { Scheme } from './scheme';

/** One term w·M₃·M₂⁻¹·M₁ of the Hessian, with P₂ near the inverse of M₂. */
interface Block {
  readonly weight: number;
  readonly size: number;
  readonly toSurface: LinearMap;
  readonly matrix: LinearMap;
  readonly preconditioner: LinearMap;
  readonly toPotentials: LinearMap;
}

function blockOf({ sign, system, coupling }: State, share: number, side: 'apply' | 'transposed'): Block {
  const [first, last] =
    side === 'apply' ? [coupling.toSurface, coupling.toPotentials] : [coupling.toPotentials, coupling.toSurface];
  return {
    weight: sign * share,
    size: system.size,
    toSurface: first[side],
    matrix: system.matrix[side],
    preconditioner: system.preconditioner[side],
    toPotentials: last[side],
  };
}

interface Unknowns {
  readonly charges: Float64Array;
  readonly surfaces: readonly Float64Array[];
}

/** Σ w·M₃·P₂·M₁ (eq. 53), and for each block the usual length of a unit charge's surface unknowns. */
function* approximateComplement(
  blocks: readonly Block[],
  size: number,
): Steps<{ complement: Matrix; lengths: number[] }> {
  const squares = blocks.map(() => 0);
  const columns: Float64Array[] = [];
  for (let j = 0; j < size; j++) {
    yield { stage: 'preparing the preconditioner', fraction: j / size };
    const surfaces = blocks.map((block) => block.preconditioner(block.toSurface(unitVector(size, j))));
    surfaces.forEach((surface, k) => (squares[k] += dot(surface, surface) / size));
    columns.push(potentialsOf(blocks, surfaces));
  }
  return { complement: fromColumns(columns), lengths: squares.map(Math.sqrt) };
}

const potentialsOf = (blocks: readonly Block[], surfaces: readonly Float64Array[]): Float64Array =>
  blocks
    .map(({ weight, toPotentials }, k) => times(weight, toPotentials(surfaces[k])))
    .reduce((sum, term) => plus(sum, term));

function* coupledScheme(blocks: readonly Block[], set: FeasibleSet): Steps<Scheme> {
  const size = set.start.length;
  const { complement, lengths } = yield* approximateComplement(blocks, size);
  const starts = blocks.reduce((all, block, k) => [...all, all[k] + block.size], [size]);
  // GMRES sees one vector, in which every part is in units of charge.
  const pack = ({ charges, surfaces }: Unknowns) => {
    const vector = new Float64Array(starts[blocks.length]);
    vector.set(charges);
    surfaces.forEach((surface, k) => vector.set(times(1 / lengths[k], surface), starts[k]));
    return vector;
  };
  const unpack = (vector: Float64Array): Unknowns => ({
    charges: vector.slice(0, size),
    surfaces: blocks.map((_, k) => times(lengths[k], vector.subarray(starts[k], starts[k + 1]))),
  });
  const withSurfaces = (charges: Float64Array) => blocks.map((block) => block.preconditioner(block.toSurface(charges)));
  let current: Float64Array = pack({ charges: set.start, surfaces: withSurfaces(set.start) });

  return function* ({ curvature, slope }, accuracy) {
    const inverse = constrainedInverse(Matrix.add(complement, curvature), set);
    /**
     * The block factorisation of section 4.2, applied to the system's left side plus `constant`. It would be the exact
     * inverse if P₂ were. Without `fields`, the surface equations are taken as solved.
     */
    const preconditioned = (vector: Float64Array, constant: Float64Array | undefined, fields: boolean) => {
      const { charges, surfaces } = unpack(vector);
      const errors = blocks.map(({ matrix, toSurface, preconditioner }, k) =>
        fields ? preconditioner(plus(matrix(surfaces[k]), toSurface(charges), -1)) : times(0, surfaces[k]),
      );
      const better = surfaces.map((surface, k) => plus(surface, errors[k], -1));
      const gradient = plus(product(curvature, charges), potentialsOf(blocks, better));
      const step = inverse(constant ? plus(gradient, constant) : gradient);
      return pack({ charges: step, surfaces: withSurfaces(step).map((surface, k) => plus(surface, errors[k])) });
    };
    // A step that costs no product with M₂. It settles the charges that a barrier holds, which GMRES would hardly see.
    current = plus(current, preconditioned(current, slope, false), -1);
    const allowed = accuracy * largestEntry(current.subarray(0, size));
    const error = yield* correction(
      (v) => preconditioned(v, undefined, true),
      preconditioned(current, slope, true),
      allowed,
    );
    current = plus(current, error, -1);
    return current.slice(0, size);
  };
}

export const reverseSchurScheme = (states: readonly State[], set: FeasibleSet): Steps<Scheme> =>
  coupledScheme(
    states.map((state) => blockOf(state, 1, 'apply')),
    set,
  );

/**
 * The field equations as constraints (eq. 47, with ±½ before each M₃). Their multipliers solve the transposed
 * equations, so they are blocks like the fields, and the Hessian that results is the symmetric part.
 */
export const allAtOnceScheme = (states: readonly State[], set: FeasibleSet): Steps<Scheme> =>
  coupledScheme(
    states.flatMap((state) => [blockOf(state, 0.5, 'apply'), blockOf(state, 0.5, 'transposed')]),
    set,
  );
