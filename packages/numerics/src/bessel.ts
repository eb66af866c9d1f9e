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

/**
 * x·iₙ₊₁(x)/iₙ(x) for n from 0 to `count` − 1, where iₙ is the modified spherical Bessel function that grows. It is
 * what x·iₙ′/iₙ exceeds n by.
 */
export function besselIRatios(x: number, count: number): Float64Array {
  const ratios = new Float64Array(count);
  if (x > count * count + 20) {
    // Upward, errors grow as exp(n²/x).
    for (let n = 0, ratio = x - 1; n < count; n++) {
      ratios[n] = ratio;
      ratio = x * (x / ratio) - (2 * n + 3);
    }
    return ratios;
  }
  // Downward they shrink as fast, so a start this far up is forgotten.
  for (let n = count + 10 + Math.ceil(Math.sqrt(40 * x)), ratio = x; n >= 0; n--) {
    ratio = (x * x) / (2 * n + 3 + ratio);
    if (n < count) ratios[n] = ratio;
  }
  return ratios;
}
