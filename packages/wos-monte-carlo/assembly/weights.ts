// Correlated sampling (Fenley, Mascagni, McClain, Silalahi & Simonov 2010, section 2.4): one walk serves every salt
// concentration, with a weight for each in place of a chance of ending. A weight's derivative by κ rides beside it.
//
// Short steps change the weights by a series in κ². Their product, and the scores meanwhile, are gathered as cubics in
// κ², and settled with each concentration only when the product has moved too far from 1.

/** The κ values, ascending; and for each, a weight and its derivative. */
let kappas: usize = 0;
let weights: usize = 0;
let count: usize = 0;

/** How many of the weights are still worth keeping. */
let alive: usize = 0;

/** Where scores go: for each κ, a sum and its derivative. */
let sums: usize = 0;

/** The pending factor is 1 + p₁κ² + p₂κ⁴ + p₃κ⁶, and the pending score q₀ + q₁κ² + q₂κ⁴ + q₃κ⁶. */
let p1: f64 = 0;
let p2: f64 = 0;
let p3: f64 = 0;
let q0: f64 = 0;
let q1: f64 = 0;
let q2: f64 = 0;
let q3: f64 = 0;

/** Up to this size of p₁κ², a cubic leaves out about 1e-6 of the product. */
const PENDING = 0.05;

const NEGLIGIBLE = 1e-9;

/** Up to this product of κ and a step's radius, two terms of a series give the step's weight to 1e-5. */
const SERIES = 0.4;

export function useSalts(values: usize, number: usize, scratch: usize): void {
  kappas = values;
  count = number;
  weights = scratch;
}

export function resetWeights(weight: f64, into: usize): void {
  sums = into;
  alive = count;
  for (let k: usize = 0; k < count; k++) v128.store(weights + 16 * k, f64x2(weight, 0));
}

/** As it was last settled. */
export function firstWeight(): f64 {
  return abs(load<f64>(weights));
}

/** Whether only the weight for no salt is left. */
export function saltIsSpent(): bool {
  return alive === 1 && load<f64>(kappas) === 0;
}

/** A value and its derivative, times another pair. */
// @inline
function times(pair: v128, factor: f64, slope: f64): v128 {
  return f64x2.add(f64x2.mul(pair, f64x2.splat(factor)), f64x2(0, f64x2.extract_lane(pair, 0) * slope));
}

// @inline
function timesCubic(pair: v128, kappa: f64, c0: f64, c1: f64, c2: f64, c3: f64): v128 {
  const u = kappa * kappa;
  return times(pair, c0 + u * (c1 + u * (c2 + u * c3)), kappa * (2 * c1 + u * (4 * c2 + u * 6 * c3)));
}

function dropNegligible(): void {
  while (alive > 1 && abs(load<f64>(weights + 16 * (alive - 1))) < NEGLIGIBLE * firstWeight()) alive--;
}

/** Brings the sums and the weights up to date. */
export function settleWeights(): void {
  if (p1 === 0 && q0 === 0) return;
  for (let k: usize = 0; k < alive; k++) {
    const kappa = load<f64>(kappas + 8 * k);
    const weight = v128.load(weights + 16 * k);
    v128.store(sums + 16 * k, f64x2.add(v128.load(sums + 16 * k), timesCubic(weight, kappa, q0, q1, q2, q3)));
    v128.store(weights + 16 * k, timesCubic(weight, kappa, 1, p1, p2, p3));
  }
  p1 = p2 = p3 = q0 = q1 = q2 = q3 = 0;
  dropNegligible();
}

export function scaleWeights(factor: f64): void {
  settleWeights();
  for (let k: usize = 0; k < alive; k++) v128.store(weights + 16 * k, times(v128.load(weights + 16 * k), factor, 0));
}

// @inline
export function addScore(score: f64): void {
  q0 += score;
  q1 += score * p1;
  q2 += score * p2;
  q3 += score * p3;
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
  const largest = load<f64>(kappas + 8 * (alive - 1));
  if (largest * r < SERIES) {
    p3 += p2 * second + p1 * fourth;
    p2 += p1 * second + fourth;
    p1 += second;
    if (-p1 * largest * largest > PENDING) settleWeights();
    return;
  }
  settleWeights();
  for (let k: usize = 0; k < alive; k++) {
    const kappa = load<f64>(kappas + 8 * k);
    const at = weights + 16 * k;
    if (kappa * r < SERIES) {
      v128.store(at, timesCubic(v128.load(at), kappa, 1, second, fourth, 0));
      continue;
    }
    const gone = decay(kappa * t);
    const rest = s > 0 ? decay(2 * kappa * s) : 1;
    const whole = gone * gone * rest;
    const scale = 1 / (1 - whole);
    const factor = scale * gone * (1 - rest + kappa * t * (1 + rest));
    const slope = scale * (gone * (r * (1 + rest) + kappa * t * s * (1 - rest)) - factor * r * (1 + whole));
    v128.store(at, times(v128.load(at), factor, slope));
  }
  dropNegligible();
}
