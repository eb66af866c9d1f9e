/** ∫ f(x)·w(x) dx ≈ Σ weights[i]·f(nodes[i]), with the nodes in ascending order. */
export interface Quadrature {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** Gauss's rule on [−1, 1], exact for polynomials of degree below 2·count. */
export function gaussLegendre(count: number): Quadrature {
  const nodes = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let i = 0; 2 * i < count; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    // Newton's method doubles the digits of a guess that starts with two.
    for (let iteration = 0; iteration < 6; iteration++) {
      let value = 1;
      let previous = 0;
      for (let n = 0; n < count; n++) {
        const next = ((2 * n + 1) * x * value - n * previous) / (n + 1);
        previous = value;
        value = next;
      }
      slope = (count * (previous - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    nodes[i] = -x;
    nodes[count - 1 - i] = x;
    weights[i] = weights[count - 1 - i] = 2 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}

/**
 * Gauss's rule on [−1, 1] for the weight (1 + x)^power, with `power` above −1. The nodes are the eigenvalues of the
 * orthogonal polynomials' recurrence, found by bisection on the signs of its pivots.
 */
export function gaussJacobi(count: number, power: number): Quadrature {
  const diagonal = (k: number) => (k ? power ** 2 / ((2 * k + power) * (2 * k + power + 2)) : power / (power + 2));
  const beside = (k: number) =>
    k && (2 * k * (k + power)) / ((2 * k + power) * Math.sqrt((2 * k - 1 + power) * (2 * k + 1 + power)));
  const a = Float64Array.from({ length: count }, (_, k) => diagonal(k));
  const b = Float64Array.from({ length: count + 1 }, (_, k) => beside(k));
  const nodes = a.map((_, i) => {
    let x = 0;
    for (let step = 0.5; step > 2 ** -54; step /= 2) {
      let below = 0;
      for (let k = 0, pivot = 1; k < count; k++) {
        pivot = a[k] - x - (b[k] * b[k]) / pivot || -1e-300;
        if (pivot < 0) below++;
      }
      x += below > i ? -step : step;
    }
    return x;
  });
  const weights = nodes.map((x) => {
    let squares = 0;
    for (let k = 0, value = 1, previous = 0; k < count; k++) {
      squares += value * value;
      [previous, value] = [value, ((x - a[k]) * value - b[k] * previous) / b[k + 1]];
    }
    return 2 ** (power + 1) / (power + 1) / squares;
  });
  return { nodes, weights };
}

/** Radau's rule on [−1, 1]: its first node is −1, and it is exact for polynomials of degree below 2·count − 1. */
export function gaussRadau(count: number): Quadrature {
  const { nodes, weights } = gaussJacobi(count - 1, 1);
  return {
    nodes: Float64Array.of(-1, ...nodes),
    weights: Float64Array.of(2 / count ** 2, ...weights.map((weight, i) => weight / (1 + nodes[i]))),
  };
}
