/** A symmetric positive definite system, on vectors of any kind: arrays, or addresses in a kernel's memory. */
export interface LinearSystem<Vector> {
  /** out = A·v. Returns v·out. */
  multiply(out: Vector, v: Vector): number;
  /** out = M·v, for a fixed, symmetric, positive definite M near A⁻¹. Returns v·out. */
  precondition(out: Vector, v: Vector): number;
  /** out = a + factor·b, where `out` may be `a` or `b`. */
  combine(out: Vector, a: Vector, factor: number, b: Vector): void;
}

export interface ConjugateGradientVectors<Vector> {
  /** The first guess, which is improved in place. */
  readonly solution: Vector;
  /** b − A·solution, which is kept so. */
  readonly residual: Vector;
  /** Work space that holds finite numbers. */
  readonly direction: Vector;
  readonly scratch: Vector;
}

/**
 * Preconditioned conjugate gradients. After each iteration it yields √(r·Mr) over its first value, which estimates
 * the relative error in the energy norm. The caller decides when to stop; it ends by itself only at a zero residual.
 */
export function* conjugateGradients<Vector>(
  system: LinearSystem<Vector>,
  { solution, residual, direction, scratch }: ConjugateGradientVectors<Vector>,
): Generator<number, void, void> {
  const first = system.precondition(scratch, residual);
  for (let current = first, previous = Infinity; current !== 0;) {
    system.combine(direction, scratch, current / previous, direction);
    const step = current / system.multiply(scratch, direction);
    system.combine(solution, solution, step, direction);
    system.combine(residual, residual, -step, scratch);
    previous = current;
    current = system.precondition(scratch, residual);
    yield Math.sqrt(current / first);
  }
}
