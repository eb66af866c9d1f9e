import type { OptionSpec, OptionSpecs, OptionValues } from '@solvkit/core';

/** The model and its integrator. The defaults are those of Deng, Xue, Baumketner, Jacobs & Cai (2013). */
// prettier-ignore
export const DYNAMICS_OPTIONS = {
  width: { type: 'number', unit: 'Å', min: 12, max: 120, help: 'the edge L of the prism that the box is cut from; if unset 30, or what the solute needs' },
  height: { type: 'number', unit: 'Å', min: 12, max: 240, help: 'its height H along z, from L to 3L; if unset L, or what the solute needs' },
  buffer: { type: 'number', unit: 'Å', min: 2, max: 20, default: 6, help: 'the least thickness of the layer of periodic images' },
  bufferShape: { type: 'choice', choices: ['uniform', 'scaled'], default: 'uniform', help: 'add the buffer to each semi-axis, or keep the proportions of the box' },
  bufferCut: { type: 'choice', choices: ['charges', 'molecules'], default: 'charges', help: 'end the buffer charge by charge, or at whole waters' },
  reactionField: { type: 'choice', choices: ['images', 'ellipsoid-image', 'none'], help: 'of the solvent outside; if unset, images for a regular box and ellipsoid-image for an elongated one' },
  imageNodes: { type: 'integer', min: 1, max: 100, help: "for images, points on each line image; if unset the modified Friedman image alone, or 8 with salt" },
  solventDielectric: { type: 'number', min: 1, max: 1e6, default: 80, help: 'relative permittivity outside the cavity' },
  ionicStrength: { type: 'number', unit: 'mol/L', min: 0, max: 1, default: 0, help: 'for images, 1:1 salt outside the cavity' },
  sum: { type: 'choice', choices: ['auto', 'direct', 'equivalent', 'fmm'], default: 'auto', help: "sum Coulomb's law over all pairs, with equivalent charges for the far ones, or by multipoles" },
  cutoff: { type: 'number', unit: 'Å', min: 4, max: 50, help: 'of the Lennard-Jones terms; if unset 10, or as much as the box allows' },
  density: { type: 'number', unit: 'g/mL', min: 0.1, max: 1.2, default: 0.997, help: 'of the water' },
  temperature: { type: 'number', unit: 'K', min: 1, max: 1000, default: 300, help: "the thermostat's" },
  couplingTime: { type: 'number', unit: 'ps', min: 0.01, max: 1e9, default: 0.05, help: 'of the Nosé–Hoover thermostat' },
  removeDrift: { type: 'boolean', default: false, help: 'take away the momentum of the whole at each step' },
  timeStep: { type: 'number', unit: 'fs', min: 0.01, max: 4, default: 2, help: 'of velocity Verlet' },
  equilibration: { type: 'number', unit: 'ps', min: 0, max: 1e6, default: 10, help: 'run this long before time zero, from a lattice' },
  seed: { type: 'integer', min: 0, max: 2 ** 32 - 1, default: 1, help: 'of the first positions and velocities' },
} as const satisfies OptionSpecs;

export type DynamicsOptions = Partial<OptionValues<typeof DYNAMICS_OPTIONS>>;

type Given = OptionValues<typeof DYNAMICS_OPTIONS>;

/** The options with every choice made. */
export type DynamicsSettings = { readonly [Name in Exclude<keyof Given, 'imageNodes'>]: NonNullable<Given[Name]> } & {
  readonly imageNodes?: number;
};

export const ION = {
  type: 'choice',
  choices: ['Li', 'Na', 'K', 'Rb', 'Cs', 'F', 'Cl', 'Br', 'I', 'Mg', 'Ca', 'Zn'],
  help: 'put one ion in the water',
} as const satisfies OptionSpec;
