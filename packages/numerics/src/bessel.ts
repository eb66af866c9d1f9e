/**
 * x·kₙ₋₁(x)/kₙ(x) for n from 0 to `count` − 1, where kₙ is the modified spherical Bessel function that decays, and
 * k₋₁ = k₀. It is what −x·kₙ′/kₙ exceeds n + 1 by. The functions themselves overflow at high orders; these ratios
 * never do, their upward recurrence is stable, and at x = 0 they vanish.
 */
export function besselKRatios(x: number, count: number): Float64Array {
  const ratios = new Float64Array(count);
  for (let n = 0, ratio = x; n < count; n++) {
    ratios[n] = ratio;
    ratio = (x * x) / (ratio + 2 * n + 1);
  }
  return ratios;
}
