// Correlated sampling (Fenley, Mascagni, McClain, Silalahi & Simonov 2010, section 2.4): one walk serves every salt
// concentration, with a weight for each in place of a chance of ending. A weight's derivative by κ rides beside it.

/** The κ values, ascending; and for each, a weight and its derivative. */
let kappas: usize = 0;
let weights: usize = 0;
let count: usize = 0;

/** How many of the weights are still worth keeping. */
let alive: usize = 0;

const NEGLIGIBLE = 1e-9;

/** Up to this product of κ and a step's radius, two terms of a series give the step's weight to 1e-5. */
const SERIES = 0.4;

export function useSalts(values: usize, number: usize, scratch: usize): void {
  kappas = values;
  count = number;
  weights = scratch;
}

export function resetWeights(weight: f64): void {
  alive = count;
  for (let k: usize = 0; k < count; k++) v128.store(weights + 16 * k, f64x2(weight, 0));
}

export function firstWeight(): f64 {
  return abs(load<f64>(weights));
}

/** Whether only the weight for no salt is left. */
export function saltIsSpent(): bool {
  return alive === 1 && load<f64>(kappas) === 0;
}

export function scaleWeights(factor: f64): void {
  for (let k: usize = 0; k < alive; k++)
    v128.store(weights + 16 * k, f64x2.mul(v128.load(weights + 16 * k), f64x2.splat(factor)));
}

/** Adds a score, times each weight and its derivative, to as many pairs of sums. */
export function addScore(sums: usize, score: f64): void {
  for (let k: usize = 0; k < alive; k++) {
    v128.store(
      sums + 16 * k,
      f64x2.add(v128.load(sums + 16 * k), f64x2.mul(v128.load(weights + 16 * k), f64x2.splat(score))),
    );
  }
}

/** e^−x to 1e-10, for x ≥ 0. The library's needs a table in memory, which threads would fight over. */
function decay(x: f64): f64 {
  if (x > 600) return 0;
  const halvings = nearest(x * Math.LOG2E);
  const r = halvings * Math.LN2 - x;
  const series =
    1 +
    r *
      (1 +
        r *
          (1 / 2.0 +
            r * (1 / 6.0 + r * (1 / 24.0 + r * (1 / 120.0 + r * (1 / 720.0 + r * (1 / 5040.0 + r / 40320.0)))))));
  return series * reinterpret<f64>((1023 - i64(halvings)) << 52);
}

/**
 * Weighs a step that goes a distance t in a ball of radius r by the flux of the ball's screened Green's function,
 * (sinh κs + κt·cosh κs)/sinh κr with s = r − t. For a whole step that is the paper's κr/sinh κr.
 */
export function screenStep(t: f64, r: f64): void {
  const s = r - t;
  const second = (t * t * (2 * t - 3 * r)) / (6 * r);
  const fourth = ((s * s * s * s * (s + 5 * t)) / r - r * r * r * r) * (1 / 120.0) - r * r * second * (1 / 6.0);
  for (let k: usize = 0; k < alive; k++) {
    const kappa = load<f64>(kappas + 8 * k);
    let factor: f64;
    let slope: f64;
    if (kappa * r < SERIES) {
      factor = 1 + kappa * kappa * (second + kappa * kappa * fourth);
      slope = kappa * (2 * second + 4 * kappa * kappa * fourth);
    } else {
      const gone = decay(kappa * t);
      const rest = s > 0 ? decay(2 * kappa * s) : 1;
      const whole = gone * gone * rest;
      const scale = 1 / (1 - whole);
      factor = scale * gone * (1 - rest + kappa * t * (1 + rest));
      slope = scale * (gone * (r * (1 + rest) + kappa * t * s * (1 - rest)) - factor * r * (1 + whole));
    }
    const weight = load<f64>(weights + 16 * k);
    store<f64>(weights + 16 * k, weight * factor);
    store<f64>(weights + 16 * k, load<f64>(weights + 16 * k, 8) * factor + weight * slope, 8);
  }
  while (alive > 1 && abs(load<f64>(weights + 16 * (alive - 1))) < NEGLIGIBLE * firstWeight()) alive--;
}
