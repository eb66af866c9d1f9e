/** The sum as it is defined: the specification of the kernels. */
export function plainSum({ sources, targets = sources, kappa = 0, charges, dipoles }) {
  const potentials = new Float64Array(targets.length / 3);
  const fields = new Float64Array(targets.length);
  for (let i = 0; i < potentials.length; i++) {
    for (let j = 0; j < sources.length / 3; j++) {
      const x = targets[3 * i] - sources[3 * j];
      const y = targets[3 * i + 1] - sources[3 * j + 1];
      const z = targets[3 * i + 2] - sources[3 * j + 2];
      const r = Math.sqrt(x * x + y * y + z * z);
      if (r === 0) continue;
      const g0 = Math.exp(-kappa * r) / r;
      const g1 = (g0 * (1 + kappa * r)) / (r * r);
      const g2 = (3 * g1 + kappa * kappa * g0) / (r * r);
      const q = charges ? charges[j] : 0;
      const along = dipoles ? dipoles[3 * j] * x + dipoles[3 * j + 1] * y + dipoles[3 * j + 2] * z : 0;
      potentials[i] += q * g0 + along * g1;
      for (let k = 0; k < 3; k++) {
        fields[3 * i + k] +=
          (q * g1 + along * g2) * (k === 0 ? x : k === 1 ? y : z) - (dipoles ? dipoles[3 * j + k] * g1 : 0);
      }
    }
  }
  return { potentials, fields };
}
