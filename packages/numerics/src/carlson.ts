// Carlson's symmetric elliptic integrals, by duplication: each step brings the three arguments four times closer.

/** At this relative spread, the terms left out of the closing series are below rounding. */
const SPREAD = 1e-4;

const settled = (x: number, y: number, z: number) => !(Math.max(x, y, z) > (1 + SPREAD) * Math.min(x, y, z));

function duplication(x: number, y: number, z: number): number {
  return Math.sqrt(x) * (Math.sqrt(y) + Math.sqrt(z)) + Math.sqrt(y) * Math.sqrt(z);
}

/** R_F = ½ ∫₀^∞ dt/√((t + x)(t + y)(t + z)), for arguments that are not negative. */
export function carlsonF(x: number, y: number, z: number): number {
  if (Math.min(x + y, y + z, z + x) === 0) return Infinity;
  while (!settled(x, y, z)) {
    const shift = duplication(x, y, z);
    x = (x + shift) / 4;
    y = (y + shift) / 4;
    z = (z + shift) / 4;
  }
  const mean = (x + y + z) / 3;
  const [u, v, w] = [1 - x / mean, 1 - y / mean, 1 - z / mean];
  return (1 - (u * v - w * w) / 10 + (u * v * w) / 14) / Math.sqrt(mean);
}

/** R_D = 3/2 ∫₀^∞ dt/((t + z)·√((t + x)(t + y)(t + z))), for arguments that are not negative. */
export function carlsonD(x: number, y: number, z: number): number {
  if (Math.min(x + y, z) === 0) return Infinity;
  let sum = 0;
  let share = 1;
  for (; !settled(x, y, z); share /= 4) {
    const shift = duplication(x, y, z);
    sum += (3 * share) / (Math.sqrt(z) * (z + shift));
    x = (x + shift) / 4;
    y = (y + shift) / 4;
    z = (z + shift) / 4;
  }
  const mean = (x + y + 3 * z) / 5;
  const [u, v, w] = [1 - x / mean, 1 - y / mean, 1 - z / mean];
  const series = 1 - (3 * (u * v - 6 * w * w)) / 14 + ((3 * u * v - 8 * w * w) * w) / 6;
  return sum + (share * series) / (mean * Math.sqrt(mean));
}
