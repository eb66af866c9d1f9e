import type { OptionSpecs } from '@solvkit/core';

/** The energy in torsion space. */
// prettier-ignore
export const ENERGY_OPTIONS = {
  solvation: { type: 'choice', choices: ['apolar', 'oons', 'wwe', 'none'], default: 'apolar', help: 'the atomic solvation parameters of the surface term' },
  surfaceWeight: { type: 'number', min: 0, max: 1000, default: 1, help: 'a factor on the surface term' },
  polar: { type: 'choice', choices: ['none', 'alpb'], default: 'none', help: 'a polar solvation term' },
  bornRadii: { type: 'choice', choices: ['pairwise', 'surface'], default: 'pairwise', help: "for alpb, smooth radii from sums over pairs, or the method's own from the excluded surface" },
  solventDielectric: { type: 'number', min: 1, max: 1e6, default: 78.54, help: 'for alpb, the relative permittivity outside' },
  ionicStrength: { type: 'number', unit: 'mol/L', min: 0, max: 10, default: 0, help: 'for alpb, 1:1 salt' },
  dielectric: { type: 'choice', choices: ['distance', 'constant'], help: 'whether the permittivity grows as the distance in Å; if unset it does, but not with alpb' },
  permittivity: { type: 'number', min: 1, max: 1000, help: 'or its factor on the distance; if unset 1, or 4 as that factor' },
  cutoff: { type: 'number', unit: 'Å', min: 0, max: 1000, help: 'of the pair terms, or 0 for none; if unset 8, but none with alpb' },
  softening: { type: 'number', unit: 'Å', min: 0, max: 3, default: 2, help: 'pair terms stop growing steeper below this distance' },
  helices: { type: 'text', help: 'residues whose phi and psi are kept helical, as in 2-8,A:12-18; or auto, for those that are helical at the start' },
  restraints: { type: 'text', help: 'ranges in degrees that torsions are kept in, as in "phi@3-5=-140..-100 chi1@7=160..200"' },
  restraintForce: { type: 'number', unit: 'kcal/(mol·rad²)', min: 0, max: 1e6, default: 200, help: "the factor on the square of a torsion's excess" },
  torsions: { type: 'text', default: 'all', help: 'the torsions that are free, as in "phi,psi@9-11 side"; all if unset' },
} as const satisfies OptionSpecs;

// prettier-ignore
export const MINIMIZER_OPTIONS = {
  minimizer: { type: 'choice', choices: ['lbfgs', 'cg', 'newton'], default: 'lbfgs', help: 'L-BFGS, conjugate gradients or Newton–Raphson' },
  iterations: { type: 'integer', min: 0, max: 1e7, default: 5000, help: 'the most that a whole minimisation takes' },
  tolerance: { type: 'number', unit: 'kcal/(mol·rad)', min: 0, max: 1e6, default: 0.01, help: 'stop at this root mean square gradient' },
} as const satisfies OptionSpecs;

/** Monte Carlo with minimisation. The defaults are those of Mumenthaler & Braun (1995). */
// prettier-ignore
export const SEARCH_OPTIONS = {
  variable: { type: 'text', help: 'the torsions that a move may change, as in "phi,psi@9-11"; if unset, each free phi and psi that is not restrained' },
  open: { type: 'boolean', default: false, help: 'start each run with random values of the variable torsions' },
  stages: { type: 'text', default: '80:180:40,80:30:40', help: 'for each stage STEPS:DEGREES:WEIGHT[:SIDE], the largest move, the factor on the surface term, and the largest move of a side chain; 80:180:40,80:30:40 if unset' },
  stepIterations: { type: 'integer', min: 0, max: 1e5, default: 50, help: 'of the minimisation after each move' },
  temperature: { type: 'number', unit: 'K', min: 0, max: 1e6, default: 300, help: 'at the start' },
  lowestTemperature: { type: 'number', unit: 'K', min: 0, max: 1e6, default: 5, help: 'taken whenever a new lowest energy is found' },
  heating: { type: 'number', unit: 'K', min: 0, max: 1e6, default: 500, help: 'added whenever none has been found for a while' },
  patience: { type: 'integer', min: 1, max: 1e6, default: 10, help: 'the steps in that while' },
  runs: { type: 'integer', min: 1, max: 1000, default: 4, help: 'independent searches' },
  minima: { type: 'integer', min: 1, max: 1000, default: 3, help: "how many of each run's lowest distinct conformations are minimised at the end" },
  seed: { type: 'integer', min: 0, max: 2 ** 32 - 1, default: 1, help: 'of the random moves' },
} as const satisfies OptionSpecs;
