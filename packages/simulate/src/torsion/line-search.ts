/** Returns the value at x, and overwrites the gradient. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number;

export interface Point {
  readonly x: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
}

export interface Proposal {
  readonly direction: Float64Array;
  /** The length to try first, in units of the direction. */
  readonly guess: number;
  /** The share of the first slope that may remain. */
  readonly flatness: number;
  /** Whether a slope that has turned upward must be as small. If not, a step can pass over a kink. */
  readonly strong?: boolean;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** a + by·b, as a new array. */
export function plus(a: Float64Array, by: number, b: Float64Array): Float64Array {
  const sum = new Float64Array(a.length);
  for (let k = 0; k < a.length; k++) sum[k] = a[k] + by * b[k];
  return sum;
}

export function evaluateAt(objective: Objective, x: Float64Array): Point {
  const gradient = new Float64Array(x.length);
  return { x, value: objective(x, gradient), gradient };
}

/** No variable changes by more in one step, so that a step does not leap a barrier. */
const LONGEST_STEP = 0.5;
const MOST_TRIALS = 12;

/** The share of the first slope's promise that a step must keep. */
const DECREASE = 1e-4;

/**
 * A step downhill that meets Wolfe's conditions, by bracketing and cubic interpolation. Failing that, as at a
 * kink, it is the lowest point found; its length is 0 if none was lower.
 *
 * @param noise differences of value below this mean nothing, and the slopes decide
 */
export function searchLine(
  objective: Objective,
  from: Point,
  { direction, guess, flatness, strong }: Proposal,
  noise: number,
): { point: Point; length: number } {
  const first = dot(from.gradient, direction);
  const longest = LONGEST_STEP / direction.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  let low = { point: from, length: 0, slope: first };
  let high: typeof low | undefined;
  for (let trial = 0, length = Math.min(guess, longest); trial < MOST_TRIALS && first < 0; trial++) {
    const point = evaluateAt(objective, plus(from.x, length, direction));
    const here = { point, length, slope: dot(point.gradient, direction) };
    if (point.value - noise >= Math.min(from.value + DECREASE * length * first, low.point.value)) high = here;
    else {
      if (
        (here.slope >= flatness * first && (!strong || here.slope <= -flatness * first)) ||
        (length === longest && here.slope < 0)
      )
        return here;
      if (here.slope * (length - low.length) > 0) high = low;
      low = here;
    }
    if (!high) {
      length = Math.min(3 * length, longest);
      continue;
    }
    // The least of the cubic through both ends, as a share of the way from the lower.
    const span = high.length - low.length;
    const [near, far, rise] = [low.slope * span, high.slope * span, high.point.value - low.point.value];
    const [square, cube] = [3 * rise - 2 * near - far, near + far - 2 * rise];
    const share = -near / (square + Math.sqrt(square * square - 3 * cube * near));
    length = low.length + span * (Number.isNaN(share) ? 0.5 : Math.max(0.05, Math.min(0.9, share)));
  }
  return low;
}
