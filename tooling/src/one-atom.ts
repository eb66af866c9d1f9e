// The variational functional of one atom, whose surface is a sphere: Cheng, Li & Wang (2010), eq. 5.1, with the 8π
// in its Tolman term that eq. 1.1 requires.

type Solvent = Record<'pressure' | 'surfaceTension' | 'tolmanLength' | 'density' | 'epsilon' | 'sigma', number>;

export function oneAtomMinimum({ pressure, surfaceTension, tolmanLength, density, epsilon, sigma }: Solvent) {
  const slope = (r: number) =>
    pressure +
    (2 * surfaceTension * (r - tolmanLength)) / r ** 2 -
    4 * density * epsilon * ((sigma / r) ** 12 - (sigma / r) ** 6);
  let [radius, above] = [sigma / 2, 1.12 * sigma];
  for (let step = 0; step < 60; step++) {
    const middle = (radius + above) / 2;
    if (slope(middle) < 0) radius = middle;
    else above = middle;
  }
  const terms = [
    (pressure * radius ** 3) / 3,
    surfaceTension * radius ** 2,
    -2 * surfaceTension * tolmanLength * radius,
    4 * density * epsilon * (sigma ** 12 / (9 * radius ** 9) - sigma ** 6 / (3 * radius ** 3)),
  ].map((term) => 4 * Math.PI * term);
  return { radius, terms, energy: terms.reduce((a, b) => a + b) };
}
