// Differences of a field, given as a function from a list of points to its values there.

export const one = (q, ...position) => ({ positions: Float64Array.from(position), charges: Float64Array.of(q) });

/** Up to `share` of the way to an ellipsoid's surface. */
export function chargesWithin(random, semiAxes, share, count = 4) {
  const place = (scale) => random.direction().map((x, k) => x * semiAxes[k] * scale);
  const positions = Array.from({ length: count }, () => place(random.uniform(0, share)));
  return {
    positions: Float64Array.from(positions.flat()),
    charges: Float64Array.from(positions, () => random.uniform(-1, 1)),
  };
}

/** The value and the derivative along `normal`, just inside and just outside a point of a surface. */
export function bothSides(field, point, normal, step = 1e-4) {
  return [-1, 1].map((sense) => {
    const [a, b, c] = field(
      Float64Array.from([1e-9, 1, 2].flatMap((k) => point.map((x, axis) => x + sense * k * step * normal[axis]))),
    );
    return { value: a, slope: (sense * (4 * b - 3 * a - c)) / (2 * step) };
  });
}

export function laplacian(field, centre, h = 1e-3) {
  const points = [centre, ...[0, 1, 2].flatMap((k) => [-h, h].map((step) => centre.with(k, centre[k] + step)))];
  const [value, ...around] = field(Float64Array.from(points.flat()));
  return { value, laplacian: around.reduce((sum, phi) => sum + phi - value, 0) / h ** 2 };
}
